package org.orme;

import java.io.Serializable;
import java.time.Instant;
import java.util.Arrays;
import java.util.Objects;

/**
 * What one source read at one time, for a {@link Feed}.
 *
 * @param key what it is about, such as a room or a site; it may be ""
 * @param source who read it
 * @param time when
 * @param values as many as the feed's {@code dim}. NaN means "not reported". The array is not copied.
 * @param weight scales the source's share of its round's mean; 1 is usual
 */
public record Reading(String key, String source, Instant time, double[] values, double weight) implements Serializable {
    /**
     * Checks only that no part is null. The feed checks the rest.
     *
     * @param key not null
     * @param source not null
     * @param time not null
     * @param values not null
     * @param weight any number
     */
    public Reading {
        Objects.requireNonNull(key, "key");
        Objects.requireNonNull(source, "source");
        Objects.requireNonNull(time, "time");
        Objects.requireNonNull(values, "values");
    }

    /**
     * {@return a reading with the weight 1}
     *
     * @param key what it is about
     * @param source who read it
     * @param time when
     * @param values what was read
     */
    public static Reading of(String key, String source, Instant time, double... values) {
        return new Reading(key, source, time, values, 1);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Reading reading && Arrays.deepEquals(parts(), reading.parts());
    }

    @Override
    public int hashCode() {
        return Arrays.deepHashCode(parts());
    }

    @Override
    public String toString() {
        return "Reading" + Arrays.deepToString(parts());
    }

    private Object[] parts() { return new Object[] {key, source, time, values, weight}; }
}
