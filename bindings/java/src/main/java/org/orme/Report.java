package org.orme;

import java.io.Serializable;
import java.util.Arrays;

/**
 * One row of a table for a {@link Review}: what one source said in one round.
 *
 * @param <R> the type of a round's label
 * @param round what the row is about, such as its time or the item rated
 * @param source who reported it
 * @param values as many in every row. NaN means "not reported". The array is not copied.
 * @param weight scales the row's share of its round's mean, as a sample count would; 1 is usual
 */
public record Report<R>(R round, String source, double[] values, double weight) implements Serializable {
    /**
     * {@return a report with the weight 1}
     *
     * @param <R> the type of a round's label
     * @param round what the row is about
     * @param source who reported it
     * @param values what was reported
     */
    public static <R> Report<R> of(R round, String source, double... values) {
        return new Report<>(round, source, values, 1);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Report<?> report && Arrays.deepEquals(parts(), report.parts());
    }

    @Override
    public int hashCode() {
        return Arrays.deepHashCode(parts());
    }

    @Override
    public String toString() {
        return "Report" + Arrays.deepToString(parts());
    }

    private Object[] parts() { return new Object[] {round, source, values, weight}; }
}
