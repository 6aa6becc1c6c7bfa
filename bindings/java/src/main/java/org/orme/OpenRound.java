package org.orme;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A round that takes its reports one at a time, and refuses a bad one at once, so that its sender can be told.
 * {@link Estimator#beginRound} makes it.
 *
 * <p>Any thread may add to it. It copies each report, so the caller may reuse its array. The estimator sees nothing
 * until {@link #finish}, and so a round may simply be dropped. A report that is taken is only well formed: whether it
 * is sound can only be judged beside the others.
 */
public final class OpenRound {
    private final Estimator estimator;
    private final int dim;
    private final double minimum;
    private final double maximum;
    private final boolean needsEveryValue;
    // By name, so that the order of arrival changes no bit of the result. Each is a double[] or a float[].
    private final Map<String, Object> reports = new TreeMap<>();
    private final Map<String, Double> weights = new HashMap<>();
    private boolean finished;

    OpenRound(Estimator estimator, int dim) {
        this.estimator = estimator;
        this.dim = Options.atLeast(1, dim, "dim");
        Map<String, String> options = estimator.options();
        minimum = Double.parseDouble(options.getOrDefault("minimum", "-Infinity"));
        maximum = Double.parseDouble(options.getOrDefault("maximum", "Infinity"));
        needsEveryValue = "reports".equals(options.get("combine"));
    }

    /**
     * Takes a report of doubles.
     *
     * @param source its sender's name
     * @param values the report
     * @param weight as for {@link Round#withWeights(double...)}, but above 0; 1 if all count alike
     * @throws IllegalArgumentException if the name, the weight or the length is bad, the source has already reported,
     *     or the report has no usable value
     * @throws IllegalStateException after {@link #finish}
     */
    public void add(String source, double[] values, double weight) {
        double[] copy = values.clone();
        check(source, copy.length, i -> copy[i], weight);
        keep(source, copy, weight);
    }

    /**
     * Takes a report of floats, as {@link #add(String, double[], double)} does.
     *
     * @param source its sender's name
     * @param values the report
     * @param weight above 0; 1 if all count alike
     */
    public void add(String source, float[] values, double weight) {
        float[] copy = values.clone();
        check(source, copy.length, i -> copy[i], weight);
        keep(source, copy, weight);
    }

    /** {@return the reports that wait for {@link #finish}} */
    public synchronized int size() { return reports.size(); }

    /**
     * {@return the estimate, after pushing the reports as one round} If the push fails, the round stays open.
     *
     * @throws NoDataException if there is no report
     */
    public synchronized double[] finish() {
        requireOpen();
        if (reports.isEmpty()) {
            throw new NoDataException("the round has no report");
        }
        Collection<Object> rows = reports.values();
        Round round = rows.stream().allMatch(float[].class ::isInstance)
            ? Round.of(rows.toArray(new float[0][]))
            : Round.of(rows.stream().map(OpenRound::asDoubles).toArray(double[][] ::new));
        round = round.withNames(List.copyOf(reports.keySet()));
        boolean weighted = weights.values().stream().anyMatch(weight -> weight != 1);
        double[] estimate = estimator.push(weighted ? round.withWeights(weights) : round);
        finished = true;
        reports.clear();
        return estimate;
    }

    private void check(String source, int length, IntToDoubleFunction value, double weight) {
        int bytes = Text.encode(source, "source").length - 1;
        if (bytes == 0 || bytes > Native.ORME_MAX_NAME_BYTES) {
            throw new IllegalArgumentException(
                "the source's name has " + bytes + " bytes, but must have from 1 to " + Native.ORME_MAX_NAME_BYTES);
        }
        if (length != dim) {
            throw refusal(source, "sent " + length + " values, but this round has " + dim);
        }
        if (!(weight > 0 && Double.isFinite(weight))) {
            throw refusal(source, "has the weight " + weight + ", which must be finite and above 0");
        }
        long usable = IntStream.range(0, dim).mapToDouble(value).filter(this::isUsable).count();
        if (usable == 0) {
            throw refusal(source, "sent no usable value");
        }
        if (needsEveryValue && usable < dim) {
            throw refusal(source, "lacks " + (dim - usable) + " values, but Combination.REPORTS needs whole reports");
        }
    }

    private boolean isUsable(double value) { return Double.isFinite(value) && value >= minimum && value <= maximum; }

    private synchronized void keep(String source, Object values, double weight) {
        requireOpen();
        if (reports.putIfAbsent(source, values) != null) {
            throw refusal(source, "has already reported in this round");
        }
        weights.put(source, weight);
    }

    private void requireOpen() {
        if (finished) {
            throw new IllegalStateException("the round is finished");
        }
    }

    private static double[] asDoubles(Object row) {
        return row instanceof float[] floats ? IntStream.range(0, floats.length).mapToDouble(i -> floats[i]).toArray()
                                             : (double[]) row;
    }

    private static IllegalArgumentException refusal(String source, String fault) {
        return new IllegalArgumentException("source \"" + source + "\" " + fault);
    }
}
