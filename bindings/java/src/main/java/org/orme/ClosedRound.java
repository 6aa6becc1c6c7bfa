package org.orme;

import java.io.Serializable;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/**
 * A round that a feed has closed.
 *
 * @param key what it is about
 * @param time the round's start
 * @param estimate the mean of the sound sources, for each value in a reading; NaN where none reported
 * @param standardError the standard deviation that chance gives each estimate; NaN under two reports
 * @param reports the sources in the round
 * @param warnings what qualifies the estimate
 */
public record ClosedRound(String key, Instant time, double[] estimate, double[] standardError, int reports,
    Set<Warning> warnings) implements Serializable {
    static List<ClosedRound> allIn(Table table, int dim) {
        String[] key = table.texts("key");
        long[] time = table.integers("time");
        double[] estimate = table.numbers("estimate", dim);
        double[] error = table.numbers("standard_error", dim);
        int[] reports = table.indexes("reports");
        int[] warnings = table.indexes("warnings");
        return table.map(i -> {
            return new ClosedRound(key[i], Nanoseconds.toInstant(time[i]),
                Arrays.copyOfRange(estimate, i * dim, (i + 1) * dim), Arrays.copyOfRange(error, i * dim, (i + 1) * dim),
                reports[i], Warning.of(warnings[i]));
        });
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof ClosedRound round && Arrays.deepEquals(parts(), round.parts());
    }

    @Override
    public int hashCode() {
        return Arrays.deepHashCode(parts());
    }

    @Override
    public String toString() {
        return "ClosedRound" + Arrays.deepToString(parts());
    }

    private Object[] parts() { return new Object[] {key, time, estimate, standardError, reports, warnings}; }
}
