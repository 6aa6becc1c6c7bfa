package org.orme;

import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Spliterator;
import java.util.function.Function;
import java.util.function.IntFunction;

/**
 * One round's reports, a row for each source, with their names and weights if they have any. NaN and infinity mean "not
 * reported", value by value.
 *
 * <pre>{@code
 * estimator.push(Round.of(updates, dim).withNames(clients).withWeights(sampleCounts));
 * }</pre>
 *
 * <p>A round refers to the caller's values, and never writes them. They must not change during a push. A map gives its
 * rows in its own order if it has one, and else sorted by name, so that every run gives the same bits.
 */
public final class Round {
    private final RoundValues reports;
    private final String[] names;
    private final double[] weights;

    private Round(RoundValues reports, String[] names, double[] weights) {
        this.reports = reports;
        this.names = names;
        this.weights = weights;
        if (names != null) {
            requireOneForEachRow(names.length, "names");
        }
        if (weights != null) {
            requireOneForEachRow(weights.length, "weights");
        }
    }

    private Round(RoundValues reports) { this(reports, null, null); }

    /**
     * {@return a round of doubles}
     *
     * @param reports a row for each source, all of one length
     */
    public static Round of(double[][] reports) { return new Round(new RoundValues.Rows(reports)); }

    /**
     * {@return a round of floats}
     *
     * @param reports a row for each source, all of one length
     */
    public static Round of(float[][] reports) { return new Round(new RoundValues.Rows(reports)); }

    /**
     * {@return a round of integers, converted now and exactly}
     *
     * @param reports a row for each source, all of one length
     */
    public static Round of(int[][] reports) {
        Function<int[], double[]> widen = row -> row == null ? null : Arrays.stream(row).asDoubleStream().toArray();
        return of(Arrays.stream(reports).map(widen).toArray(double[][] ::new));
    }

    /**
     * {@return a round of doubles in a buffer} A direct buffer in {@link java.nio.ByteOrder#nativeOrder native order}
     * that starts at a multiple of its element's size is read in place. Any other is copied.
     *
     * @param reports row after row, from the position to the limit; neither moves
     * @param dim the values in a row
     */
    public static Round of(DoubleBuffer reports, int dim) { return new Round(new RoundValues.Flat(reports, dim)); }

    /**
     * {@return a round of floats in a buffer} It is read as in {@link #of(DoubleBuffer, int)}.
     *
     * @param reports row after row, from the position to the limit; neither moves
     * @param dim the values in a row
     */
    public static Round of(FloatBuffer reports, int dim) { return new Round(new RoundValues.Flat(reports, dim)); }

    /**
     * {@return a round of doubles from named sources}
     *
     * @param reports each source's row, all of one length
     */
    public static Round of(Map<String, double[]> reports) { return named(reports, row -> row, double[][] ::new); }

    /**
     * {@return a round of floats from named sources}
     *
     * @param reports each source's row, all of one length
     */
    public static Round ofFloats(Map<String, float[]> reports) { return named(reports, row -> row, float[][] ::new); }

    /**
     * {@return a round in which each source sends one number}
     *
     * @param reports a number for each source
     */
    public static Round ofScalars(double... reports) { return of(DoubleBuffer.wrap(reports), 1); }

    /**
     * {@return a round in which each named source sends one number}
     *
     * @param reports each source's number
     */
    public static Round ofScalars(Map<String, ? extends Number> reports) {
        return named(reports, value -> value == null ? null : new double[] {value.doubleValue()}, double[][] ::new);
    }

    /**
     * {@return this round with names, for an estimator that knows its sources by name}
     *
     * @param names one for each row
     */
    public Round withNames(List<String> names) { return new Round(reports, names.toArray(new String[0]), weights); }

    /**
     * {@return this round with source weights, such as sample counts} A weight scales a source's share of the mean, up
     * to a cap that keeps a liar from claiming a huge one. A weight of 0 means absent.
     *
     * @param weights one for each row, finite and at least 0
     */
    public Round withWeights(double... weights) { return new Round(reports, names, weights.clone()); }

    /**
     * {@return this round, which has names, with source weights} See {@link #withWeights(double...)}.
     *
     * @param weights one for each name in the round; others are ignored
     */
    public Round withWeights(Map<String, ? extends Number> weights) {
        if (names == null) {
            throw new IllegalArgumentException("the weights are given by name, but the round has no names");
        }
        double[] inOrder = new double[names.length];
        for (int row = 0; row < names.length; row++) {
            Number weight = names[row] == null ? null : weights.get(names[row]);
            if (weight == null) {
                throw new BadRowException(row, describeRow(row) + " has no weight");
            }
            inOrder[row] = weight.doubleValue();
        }
        return new Round(reports, names, inOrder);
    }

    /** {@return the name of each row, in order; empty if the round has no names} */
    public List<String> names() { return names == null ? List.of() : Arrays.stream(names).toList(); }

    int dim() { return reports.dim(); }

    void pushTo(long estimator) {
        reports.push(estimator, names == null ? null : Text.encode(names), weights, this::describeRow);
    }

    private static <V, R> Round named(Map<String, V> reports, Function<V, R> toRow, IntFunction<R[]> newRows) {
        List<Map.Entry<String, V>> entries = new ArrayList<>(reports.entrySet());
        // The order of Map.of differs from run to run.
        if (!reports.entrySet().spliterator().hasCharacteristics(Spliterator.ORDERED)) {
            entries.sort(Map.Entry.comparingByKey(Comparator.nullsFirst(Comparator.naturalOrder())));
        }
        R[] rows = entries.stream().map(Map.Entry::getValue).map(toRow).toArray(newRows);
        return new Round(
            new RoundValues.Rows(rows), entries.stream().map(Map.Entry::getKey).toArray(String[] ::new), null);
    }

    private String describeRow(int row) {
        return "row " + row + (names == null ? "" : " (source \"" + names[row] + "\")");
    }

    private void requireOneForEachRow(int count, String what) {
        if (count != reports.count()) {
            throw new IllegalArgumentException("the round has " + reports.count() + " rows, but " + count + " " + what);
        }
    }
}
