package org.orme;

import java.io.IOException;
import java.io.InvalidObjectException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Supplier;

/** Saving and loading, alike for an estimator and a feed. Here the library's failures become checked exceptions. */
final class SavedState {
    // The JDK's own bound: some virtual machines keep header words in an array's length.
    static final int LONGEST_ARRAY = Integer.MAX_VALUE - 8;

    interface Loader {
        Object load() throws StateFormatException;
    }

    private SavedState() {}

    /** `save` takes a buffer, or null to learn only the size. */
    static byte[] toBytes(BiConsumer<byte[], long[]> save) {
        long[] size = new long[1];
        save.accept(null, size);
        if (size[0] > LONGEST_ARRAY) {
            throw new IllegalStateException("the state has " + size[0] + " bytes, too many for an array; use save");
        }
        byte[] state = new byte[(int) size[0]];
        save.accept(state, size);
        return state;
    }

    static void toFile(Runnable save) throws IOException {
        try {
            save.run();
        } catch (UncheckedIOException failure) {
            throw failure.getCause();
        }
    }

    static <T> T fromBytes(byte[] state, Supplier<T> load) throws StateFormatException {
        Objects.requireNonNull(state, "state");
        try {
            return load.get();
        } catch (UncheckedIOException failure) {
            throw new StateFormatException(failure.getCause().getMessage());
        }
    }

    static <T> T fromFile(Path file, Supplier<T> load) throws IOException {
        try {
            return load.get();
        } catch (UncheckedIOException failure) {
            if (Files.notExists(file)) {
                throw new NoSuchFileException(file.toString(), null, failure.getCause().getMessage());
            }
            throw failure.getCause();
        }
    }

    static Object fromStream(Loader loader) throws InvalidObjectException {
        try {
            return loader.load();
        } catch (StateFormatException cause) {
            var failure = new InvalidObjectException(cause.getMessage());
            failure.initCause(cause);
            throw failure;
        }
    }
}
