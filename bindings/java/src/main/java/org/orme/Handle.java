package org.orme;

import java.lang.ref.Reference;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.function.LongFunction;

/** Owns a native estimator. Calls take turns, and none can meet a pointer that has been freed. */
final class Handle {
    private final Allocation allocation;
    private long widestWeighed;

    /** Takes over the estimator that a native call leaves in its array. */
    Handle(Consumer<long[]> make) {
        Library.load();
        long[] out = new long[1];
        make.accept(out);
        allocation = new Allocation(this, out[0]);
        run(pointer -> allocation.weigh());
    }

    synchronized<T> T get(LongFunction<T> call) {
        if (allocation.pointer() == 0) {
            throw new IllegalStateException("the estimator is closed");
        }
        try {
            return call.apply(allocation.pointer());
        } finally {
            Reference.reachabilityFence(this);
        }
    }

    void run(LongConsumer call) {
        get(pointer -> {
            call.accept(pointer);
            return null;
        });
    }

    /** Follows the estimator's growth. Weighing walks the state, so it is done ever more seldom. */
    void pushed(long pointer, int dim) {
        if (Long.bitCount(Native.orme_round_count(pointer)) == 1 || dim > 2 * widestWeighed) {
            widestWeighed = Math.max(widestWeighed, dim);
            allocation.weigh();
        }
    }

    synchronized void close() {
        allocation.free();
        Reference.reachabilityFence(this);
    }
}
