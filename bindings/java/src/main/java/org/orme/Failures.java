package org.orme;

import java.io.IOException;
import java.io.UncheckedIOException;

/** The C API's statuses as Java's exceptions. Checked ones travel wrapped until a method that declares them. */
final class Failures {
    private Failures() {}

    static RuntimeException of(int status, String message, long row) {
        switch (status) {
            case Native.ORME_ERROR_ARGUMENT:
            case Native.ORME_ERROR_SHAPE:
            case Native.ORME_ERROR_LIMIT:
            case Native.ORME_ERROR_TIME:
                return row < 0 ? new IllegalArgumentException(message) : new BadRowException((int) row, message);
            case Native.ORME_ERROR_NO_DATA:
                return new NoDataException(message);
            case Native.ORME_ERROR_UNSUPPORTED:
                return new UnsupportedOperationException(message);
            case Native.ORME_ERROR_FORMAT:
                return new UncheckedIOException(new StateFormatException(message));
            case Native.ORME_ERROR_FILE:
                return new UncheckedIOException(new IOException(message));
            case Native.ORME_ERROR_MEMORY:
                throw new OutOfMemoryError(message);
            default:
                return new IllegalStateException(message);
        }
    }
}
