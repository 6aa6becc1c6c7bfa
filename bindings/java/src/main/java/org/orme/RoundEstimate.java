package org.orme;

import java.io.Serializable;
import java.util.Arrays;

/**
 * A review's best figure for one round, with hindsight.
 *
 * @param <R> the type of a round's label
 * @param round the round's label
 * @param estimate one for each value in a report; NaN where none was reported
 * @param standardError the standard deviation that chance gives each estimate
 */
public record RoundEstimate<R>(R round, double[] estimate, double[] standardError) implements Serializable {
    @Override
    public boolean equals(Object other) {
        return other instanceof RoundEstimate<?> that && Arrays.deepEquals(parts(), that.parts());
    }

    @Override
    public int hashCode() {
        return Arrays.deepHashCode(parts());
    }

    @Override
    public String toString() {
        return "RoundEstimate" + Arrays.deepToString(parts());
    }

    private Object[] parts() { return new Object[] {round, estimate, standardError}; }
}
