package org.orme;

import java.io.Serializable;

/**
 * The options of an {@link Estimator}, from {@link Estimator#builder}. {@link #build} checks them, and refuses one that
 * the method does not use. One builder can make many estimators.
 */
public final class EstimatorBuilder implements Serializable {
    private static final long serialVersionUID = 1;

    private final Options options = new Options();
    /** The rows in every round, or 0 for sources known by name. */
    private int sources;
    private int threads;

    EstimatorBuilder() {}

    /**
     * Makes the estimator know its sources by position. Without this, it knows them by name.
     *
     * @param count the rows in every round, at least 1
     * @return this builder
     */
    public EstimatorBuilder sources(int count) {
        if (count < 1) {
            throw new IllegalArgumentException(
                "sources is " + count + ", but must be at least 1; leave it out to know sources by name");
        }
        sources = count;
        return this;
    }

    /**
     * Sets the threads, as {@link Estimator#setThreads} does.
     *
     * @param count the most that a push may use, or 0 for OpenMP's default
     * @return this builder
     */
    public EstimatorBuilder threads(int count) {
        threads = Options.checkedThreads(count);
        return this;
    }

    /**
     * Chooses the method.
     *
     * @param method {@link Method#ADAPTIVE} by default
     * @return this builder
     */
    public EstimatorBuilder method(Method method) { return option("method", Options.spell(method)); }

    /**
     * Sets the largest share of bad sources.
     *
     * @param share at least 0 and below 0.5; 0.1 by default
     * @return this builder
     */
    public EstimatorBuilder epsilon(double share) { return option("epsilon", Double.toString(share)); }

    /**
     * Makes smaller values count as missing.
     *
     * @param value the least that a source may report
     * @return this builder
     */
    public EstimatorBuilder minimum(double value) { return option("minimum", Double.toString(value)); }

    /**
     * Makes larger values count as missing.
     *
     * @param value the most that a source may report
     * @return this builder
     */
    public EstimatorBuilder maximum(double value) { return option("maximum", Double.toString(value)); }

    /**
     * Sets the memory of {@link Method#ADAPTIVE}.
     *
     * @param rounds how many are remembered; 512 by default
     * @return this builder
     */
    public EstimatorBuilder window(long rounds) { return option("window", Long.toString(rounds)); }

    /**
     * Switches the safeguard of {@link Method#ADAPTIVE}, which keeps the estimate near the median whatever a minority
     * does. Turn it off if sound sources form clusters, and you are sure that at most epsilon of all are bad.
     *
     * @param enabled true by default
     * @return this builder
     */
    public EstimatorBuilder safeguard(boolean enabled) { return option("safeguard", Boolean.toString(enabled)); }

    /**
     * Has {@link Method#ADAPTIVE} learn how sound sources differ, and correct for it.
     *
     * @param calibration {@link Calibration#NONE} by default
     * @return this builder
     */
    public EstimatorBuilder calibrate(Calibration calibration) {
        return option("calibrate", Options.spell(calibration));
    }

    /**
     * Chooses whether values are weighted one by one, or reports as a whole.
     *
     * @param combination {@link Combination#VALUES} by default
     * @return this builder
     */
    public EstimatorBuilder combine(Combination combination) { return option("combine", Options.spell(combination)); }

    /**
     * Sets the scale. {@link Method#ADAPTIVE} takes it as a floor under the scale that it learns,
     * {@link Method#BINARY} has none, and the other methods require it.
     *
     * @param deviation a sound source's standard deviation, or the unit of the tail bound
     * @return this builder
     */
    public EstimatorBuilder scale(double deviation) { return option("scale", Double.toString(deviation)); }

    /**
     * Sets the tail bound of {@link Method#FILTER}, {@link Method#NONPARAMETRIC} or {@link Method#BLOCK}.
     *
     * @param tail {@link Tail#subgaussian} by default
     * @return this builder
     */
    public EstimatorBuilder tail(Tail tail) {
        tail.putInto(options);
        return this;
    }

    /**
     * Tells {@link Method#BINARY} how rare ones are.
     *
     * @param bound an upper bound on every mean of the sound sources; 1 by default
     * @return this builder
     */
    public EstimatorBuilder gamma(double bound) { return option("gamma", Double.toString(bound)); }

    /**
     * Sets the grid of {@link Method#NONPARAMETRIC} and {@link Method#BLOCK}.
     *
     * @param rounds how many are expected, though more may be pushed; 100 by default
     * @return this builder
     */
    public EstimatorBuilder horizon(long rounds) { return option("horizon", Long.toString(rounds)); }

    /**
     * Limits how finely a product method splits its groups.
     *
     * @param sources the fewest that the largest child must keep; 64 by default, and 1 is the paper's rule
     * @return this builder
     */
    public EstimatorBuilder minGroup(long sources) { return option("min_group", Long.toString(sources)); }

    /**
     * Switches the paper's randomising step in the product methods.
     *
     * @param enabled false by default
     * @return this builder
     */
    public EstimatorBuilder labelNoise(boolean enabled) { return option("label_noise", Boolean.toString(enabled)); }

    /**
     * Sets the unit directions of {@link Method#BLOCK}.
     *
     * @param count how many; by default it follows the dimension
     * @return this builder
     */
    public EstimatorBuilder directions(int count) { return option("directions", Integer.toString(count)); }

    /**
     * Seeds the label noise and the directions of the product methods.
     *
     * @param seed read as unsigned; 0 by default
     * @return this builder
     */
    public EstimatorBuilder seed(long seed) { return option("seed", Long.toUnsignedString(seed)); }

    /**
     * Has {@link Method#ADAPTIVE} record what {@link Estimator#cutValues} and {@link Estimator#safeguardShift} give.
     *
     * @param enabled false by default
     * @return this builder
     */
    public EstimatorBuilder explain(boolean enabled) { return option("explain", Boolean.toString(enabled)); }

    /**
     * Has the estimator judge its sources as the rounds come; see {@link Estimator#events}. That changes no estimate.
     *
     * @param enabled false by default, but true in a feed
     * @return this builder
     */
    public EstimatorBuilder health(boolean enabled) { return option("health", Boolean.toString(enabled)); }

    /**
     * Sets a gap that {@link #health} never takes for a fault.
     *
     * @param gap in the data's unit; 0 by default
     * @return this builder
     */
    public EstimatorBuilder tolerance(double gap) { return option("tolerance", Double.toString(gap)); }

    /**
     * Says which values are directions, for which 359 degrees lies next to 1.
     *
     * @param coordinates their places in a report, from 0
     * @return this builder
     */
    public EstimatorBuilder angles(int... coordinates) {
        options.setAngles(coordinates);
        return this;
    }

    /**
     * Sets the unit of the {@link #angles}.
     *
     * @param fullTurn 360 by default
     * @return this builder
     */
    public EstimatorBuilder turn(double fullTurn) { return option("turn", Double.toString(fullTurn)); }

    /**
     * Chooses the range in which {@link #angles} are estimated.
     *
     * @param signed true for within half a turn of 0; false, the default, for from 0 up
     * @return this builder
     */
    public EstimatorBuilder signedAngles(boolean signed) { return option("signed_angles", Boolean.toString(signed)); }

    /**
     * Sets an option from text, as in a configuration file. The locale plays no part.
     *
     * @param name as in the C API, such as {@code min_group}
     * @param value such as {@code 0.25}
     * @return this builder
     */
    public EstimatorBuilder option(String name, String value) {
        options.set(name, value);
        return this;
    }

    /**
     * {@return a new estimator, which the caller should close}
     *
     * @throws IllegalArgumentException if an option is unknown, out of range, missing or of no use to the method
     */
    public Estimator build() {
        var estimator = new Estimator(out -> options.use(parsed -> Native.orme_create(sources, parsed, out)));
        estimator.setThreads(threads);
        return estimator;
    }

    /** Copies the options and the threads to a feed's builder, whose sources are known by name. */
    void putInto(FeedBuilder feed) {
        if (sources > 0) {
            throw new IllegalArgumentException(
                "a feed knows its sources by name, so leave out sources(" + sources + ")");
        }
        options.forEach(feed::option);
        if (threads > 0) {
            feed.threads(threads);
        }
    }
}
