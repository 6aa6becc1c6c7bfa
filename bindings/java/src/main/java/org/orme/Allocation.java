package org.orme;

import java.lang.ref.Cleaner;
import java.lang.ref.PhantomReference;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/**
 * A native estimator's memory, which is freed once: on request, or when its owner has been dropped.
 *
 * <p>The collector cannot see native memory, and may not run before dropped estimators have filled the machine. So, as
 * the JDK does for direct buffers, the thread that takes the total past a limit asks for a collection. It then frees
 * the dropped ones itself, as the cleaner's thread may lag, and sets the limit to over twice what remains. A program
 * that closes its estimators thus causes at most one collection each time that its peak doubles.
 */
final class Allocation {
    private static final long SLACK_BYTES = 64L << 20;
    private static final Cleaner CLEANER = Cleaner.create();
    private static final Set<Allocation> OPEN = ConcurrentHashMap.newKeySet();
    private static final AtomicLong TOTAL = new AtomicLong();

    private static volatile long limit = SLACK_BYTES;

    private final PhantomReference<Object> owner;
    private final Cleaner.Cleanable cleanable;
    private volatile long pointer;
    private volatile long bytes;

    Allocation(Object owner, long pointer) {
        this.owner = new PhantomReference<>(owner, null);
        this.pointer = pointer;
        cleanable = CLEANER.register(owner, this::destroy);
        OPEN.add(this);
    }

    /** It is 0 once freed. */
    long pointer() { return pointer; }

    void free() { cleanable.clean(); }

    /** Brings the total up to date with this estimator's size. */
    void weigh() {
        long before = bytes;
        bytes = Native.approximate_bytes(pointer);
        if (TOTAL.addAndGet(bytes - before) > limit) {
            reclaim();
        }
    }

    private void destroy() {
        Native.orme_destroy(pointer);
        pointer = 0;
        TOTAL.addAndGet(-bytes);
        OPEN.remove(this);
    }

    private static synchronized void reclaim() {
        if (TOTAL.get() > limit) {
            System.gc();
            OPEN.stream().filter(allocation -> allocation.owner.refersTo(null)).forEach(Allocation::free);
            limit = 2 * TOTAL.get() + SLACK_BYTES;
        }
    }
}
