package org.orme;

import java.time.Duration;
import java.time.Instant;
import java.util.Objects;

/** Times as a feed counts them: nanoseconds since 1970, in 64 bits. */
final class Nanoseconds {
    private static final long PER_SECOND = 1_000_000_000;
    // The whole years that fit.
    private static final Instant FIRST = Instant.parse("1678-01-01T00:00:00Z");
    private static final Instant END = Instant.parse("2262-01-01T00:00:00Z");

    private Nanoseconds() {}

    /** Why the time does not fit, or null. */
    static String fault(Instant time) {
        boolean fits = !time.isBefore(FIRST) && time.isBefore(END);
        return fits ? null : "is " + time + ", but must lie in the years 1678 to 2261";
    }

    static long of(Instant time, String name) {
        String fault = fault(Objects.requireNonNull(time, name));
        if (fault != null) {
            throw new IllegalArgumentException(name + " " + fault);
        }
        return time.getEpochSecond() * PER_SECOND + time.getNano();
    }

    static long of(Duration length, String name) {
        if (Objects.requireNonNull(length, name).isNegative() || length.getSeconds() >= Long.MAX_VALUE / PER_SECOND) {
            throw new IllegalArgumentException(name + " is " + length + ", but must be from 0 to 292 years");
        }
        return length.toNanos();
    }

    static Instant toInstant(long time) { return Instant.ofEpochSecond(0, time); }
}
