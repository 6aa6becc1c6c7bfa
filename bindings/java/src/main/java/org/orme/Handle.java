package org.orme;

import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.function.LongFunction;

/**
 * Owns a native estimator or feed, and frees it once: on request, or after the collector has found the handle dropped.
 * Calls take turns, and none can meet a pointer that has been freed.
 */
final class Handle {
    private static final Cleaner CLEANER = Cleaner.create();

    private final Cleaner.Cleanable cleanable;
    private final String noun;
    private long pointer;

    /** Takes over the object that a native call leaves in its array. */
    Handle(String noun, Consumer<long[]> make, LongConsumer destroy) {
        Library.load();
        this.noun = noun;
        long[] out = new long[1];
        make.accept(out);
        pointer = out[0];
        cleanable = CLEANER.register(this, () -> destroy.accept(out[0]));
    }

    synchronized<T> T get(LongFunction<T> call) {
        if (pointer == 0) {
            throw new IllegalStateException("the " + noun + " is closed");
        }
        try {
            return call.apply(pointer);
        } finally {
            Reference.reachabilityFence(this);
        }
    }

    void run(LongConsumer call) {
        get(open -> {
            call.accept(open);
            return null;
        });
    }

    synchronized void close() {
        pointer = 0;
        cleanable.clean();
        Reference.reachabilityFence(this);
    }
}
