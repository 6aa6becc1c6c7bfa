package org.orme;

import java.io.IOException;
import java.io.ObjectStreamException;
import java.io.Serializable;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Gives the mean of the sound sources in each round of reports, though up to a share epsilon of all are bad.
 *
 * <pre>{@code
 * try (var estimator = Estimator.builder().sources(5).epsilon(0.2).build()) {
 *     double[] mean = estimator.push(new double[][] {{20}, {21}, {23}, {22}, {400}});
 * }
 * }</pre>
 *
 * <p>A call that throws leaves the estimator as it was. Calls from several threads take turns. The state lives in
 * native memory, which the garbage collector cannot see, so {@link #close} every estimator. After that, every other
 * call throws {@link IllegalStateException}. Results for each source come in the order of the rows, or, for named
 * sources, of {@link #sourceNames}.
 *
 * <p>Serializing an estimator saves it as {@link #toByteArray} does. Close the one that is read back, too.
 */
public final class Estimator implements AutoCloseable, Serializable {
    private static final long serialVersionUID = 1;

    private final transient Handle handle;

    Estimator(Consumer<long[]> make) { handle = new Handle("estimator", make, Native::orme_destroy); }

    /** {@return a builder with the default options, for sources known by name} */
    public static EstimatorBuilder builder() { return new EstimatorBuilder(); }

    /**
     * Takes a round. The length of a row may change between rounds. The other forms are short for this one.
     *
     * @param round a row for every source, or, if sources are known by name, for any of them in any order
     * @return the estimate of the sound sources' mean; NaN for a coordinate that nobody reported
     * @throws BadRowException if a row has the wrong length, or a bad name or weight
     * @throws IllegalArgumentException if the round has the wrong shape
     * @throws NoDataException if it has no usable value
     */
    public double[] push(Round round) {
        // Made first, so that a full heap fails the call before the round is taken.
        double[] estimate = new double[round.dim()];
        pushInto(round, estimate);
        return estimate;
    }

    /**
     * Takes a round as {@link #push(Round)} does, but makes no new array, which matters when rows are very long.
     *
     * @param round the reports
     * @param estimate receives the estimate; it is as long as a row
     */
    public void pushInto(Round round, double[] estimate) {
        handle.run(pointer -> {
            if (estimate.length != round.dim()) {
                throw new IllegalArgumentException(
                    "estimate has room for " + estimate.length + " values, but the first row has " + round.dim());
            }
            round.pushTo(pointer);
            Native.orme_estimate(pointer, estimate);
        });
    }

    /**
     * {@return the estimate, after taking a round of doubles}
     *
     * @param reports as for {@link Round#of(double[][])}
     */
    public double[] push(double[][] reports) { return push(Round.of(reports)); }

    /**
     * {@return the estimate, after taking a round of floats}
     *
     * @param reports as for {@link Round#of(float[][])}
     */
    public double[] push(float[][] reports) { return push(Round.of(reports)); }

    /**
     * {@return the estimate, after taking a round of integers}
     *
     * @param reports as for {@link Round#of(int[][])}
     */
    public double[] push(int[][] reports) { return push(Round.of(reports)); }

    /**
     * {@return the estimate, after taking a round from named sources}
     *
     * @param reports as for {@link Round#of(Map)}
     */
    public double[] push(Map<String, double[]> reports) { return push(Round.of(reports)); }

    /**
     * {@return the estimate, after taking a round of doubles} A direct buffer in native order is not copied.
     *
     * @param reports as for {@link Round#of(DoubleBuffer, int)}
     * @param dim the values in a row
     */
    public double[] push(DoubleBuffer reports, int dim) { return push(Round.of(reports, dim)); }

    /**
     * {@return the estimate, after taking a round of floats} A direct buffer in native order is not copied.
     *
     * @param reports as for {@link Round#of(FloatBuffer, int)}
     * @param dim the values in a row
     */
    public double[] push(FloatBuffer reports, int dim) { return push(Round.of(reports, dim)); }

    /**
     * {@return a round that takes named sources' reports one at a time, and refuses a bad one at once}
     *
     * @param dim the values in a report
     */
    public OpenRound beginRound(int dim) {
        requireNames();
        return new OpenRound(this, dim);
    }

    /**
     * {@return the last round's estimate}
     *
     * @throws NoDataException before the first round, as do the last round's other results
     */
    public double[] estimate() { return read(() -> new double[dim()], Native::orme_estimate); }

    /** {@return the last round's estimate, rounded to floats} */
    public float[] estimateAsFloats() { return read(() -> new float[dim()], Native::orme_estimate_f32); }

    /** {@return the estimate's standard errors} They cover sampling noise only, and are NaN under two reports. */
    public double[] standardError() { return read(() -> new double[dim()], Native::orme_standard_error); }

    /** {@return what qualifies the last round's result} */
    public Set<Warning> warnings() { return Warning.of(handle.get(Native::orme_warnings)); }

    /**
     * {@return each source's trust over the window, from 0 to 1}
     *
     * @throws UnsupportedOperationException for a product method, as do the round weights
     */
    public double[] trust() { return read(() -> new double[sourceCount()], Native::orme_trust); }

    /** {@return the trust of each named source} */
    public Map<String, Double> trustByName() { return byName(() -> boxed(trust())); }

    /**
     * {@return each source's share of the last round's mean} They sum to 1. They reproduce the estimate only
     * with {@link Combination#REPORTS}, as values are otherwise also clipped one by one.
     */
    public double[] roundWeights() { return read(() -> new double[sourceCount()], Native::orme_round_weights); }

    /** {@return the round weight of each named source} */
    public Map<String, Double> roundWeightsByName() { return byName(() -> boxed(roundWeights())); }

    /**
     * {@return how far each source reads high, for each coordinate of the last round} The offsets of the trusted
     * sources sum to zero.
     *
     * @throws UnsupportedOperationException without {@link Calibration#OFFSET} or {@link Calibration#BOTH}
     */
    public double[][] sourceOffsets() {
        return read(() -> new double[sourceCount()][dim()], Native::orme_source_offsets);
    }

    /** {@return the offsets of each named source} */
    public Map<String, double[]> sourceOffsetsByName() { return byName(() -> Arrays.asList(sourceOffsets())); }

    /**
     * {@return each source's noise over the typical trusted source's} It is NaN where it is not known yet.
     *
     * @throws UnsupportedOperationException without {@link Calibration#NOISE} or {@link Calibration#BOTH}
     */
    public double[] sourceNoise() { return read(() -> new double[sourceCount()], Native::orme_source_noise); }

    /** {@return the noise of each named source} */
    public Map<String, Double> sourceNoiseByName() { return byName(() -> boxed(sourceNoise())); }

    /**
     * {@return the last round's values that counted for less, or not at all, as too far from the rest}
     *
     * @throws UnsupportedOperationException without {@link EstimatorBuilder#explain}, as does {@link #safeguardShift}
     */
    public List<CutValue> cutValues() { return list(Native::orme_cut_values, CutValue::allIn); }

    /** {@return how far the safeguard moved each coordinate's estimate in the last round} It is 0 where it did not. */
    public double[] safeguardShift() { return read(() -> new double[dim()], Native::orme_safeguard_shift); }

    /** {@return the lower camp and the higher, after {@link Warning#TWO_CAMPS}} Otherwise the list is empty. */
    public List<Camp> camps() { return list(Native::orme_camps, Camp::allIn); }

    /**
     * {@return the alerts that the last round raised or cleared}
     *
     * @throws UnsupportedOperationException without {@link EstimatorBuilder#health}, as does {@link #faulty}
     */
    public List<HealthEvent> events() { return list(Native::orme_events, HealthEvent::allIn); }

    /** {@return for each source, whether it is now held to be faulty on some coordinate} */
    public boolean[] faulty() { return read(() -> new boolean[sourceCount()], Native::orme_faulty); }

    /** {@return the named sources that are now held to be faulty, in order of first arrival} */
    public List<String> faultyNames() {
        return handle.get(pointer -> {
            List<String> names = sourceNames();
            boolean[] faulty = faulty();
            return IntStream.range(0, faulty.length).filter(i -> faulty[i]).mapToObj(names::get).toList();
        });
    }

    /** {@return for each source, the number of rounds in which it sent a usable value} */
    public long[] reportCounts() { return read(() -> new long[sourceCount()], Native::orme_report_counts); }

    /** {@return the rounds taken so far} */
    public long roundCount() { return handle.get(Native::orme_round_count); }

    /** {@return the sources known} */
    public int sourceCount() { return Math.toIntExact(handle.get(Native::orme_source_count)); }

    /** {@return the length of a row in the last round, or 0 before the first} */
    public int dim() { return Math.toIntExact(handle.get(Native::orme_dim)); }

    /** {@return whether sources are known by name, and not by position} */
    public boolean hasNamedSources() { return handle.get(Native::orme_has_named_sources) != 0; }

    /**
     * {@return the names, in order of first arrival}
     *
     * @throws IllegalStateException if sources are known by position, as does every call that takes or gives a name
     */
    public List<String> sourceNames() {
        requireNames();
        return handle.get(pointer -> {
            return LongStream.range(0, sourceCount()).mapToObj(i -> Native.orme_source_name(pointer, i)).toList();
        });
    }

    /**
     * {@return a source's place in the results, or -1 if it is unknown} It holds until a source is forgotten.
     *
     * @param name the source's name
     */
    public int indexOf(String name) {
        requireNames();
        long[] index = new long[1];
        try {
            handle.run(pointer -> Native.orme_find_source(pointer, name, index));
        } catch (IllegalArgumentException unknown) {
            return -1;
        }
        return (int) index[0];
    }

    /**
     * Drops a source and all its past. Later sources move down by one. If the name returns, it is a newcomer.
     *
     * @param name the source's name
     * @throws IllegalArgumentException if no source has it
     */
    public void forget(String name) {
        requireNames();
        handle.run(pointer -> Native.orme_forget_source(pointer, name));
    }

    /** {@return the options in force, given or default, as {@link EstimatorBuilder#option} takes them} */
    public Map<String, String> options() {
        return handle.get(pointer -> Options.inForce((name, value) -> Native.orme_get_option(pointer, name, value)));
    }

    /**
     * Sets the threads. Results are the same to the bit at any count. It is copied, but not saved.
     *
     * @param count the most that a push may use, or 0 for OpenMP's default
     */
    public void setThreads(int count) {
        handle.run(pointer -> Native.orme_set_threads(pointer, Options.checkedThreads(count)));
    }

    /** {@return the text that was last given to {@link #setNote}, or ""} */
    public String note() { return handle.get(Native::orme_note); }

    /**
     * Keeps a text of yours with the state, such as the last round that was pushed. It is saved and copied with the
     * state, so the two cannot fall out of step. orme does not read it.
     *
     * @param text at most 16 MiB as UTF-8
     */
    public void setNote(String text) { handle.run(pointer -> Native.orme_set_note(pointer, text)); }

    /** {@return an independent copy, which the caller should close} */
    public Estimator copy() { return new Estimator(out -> handle.run(pointer -> Native.orme_clone(pointer, out))); }

    /** {@return the saved state, which orme loads in any language} */
    public byte[] toByteArray() {
        return handle.get(pointer -> SavedState.toBytes((buffer, size) -> Native.orme_save(pointer, buffer, size)));
    }

    /**
     * Saves the state. The file is replaced atomically: after a failure or a kill, the old one is whole.
     *
     * @param file on the default file system
     * @throws IOException if it cannot be written
     */
    public void save(Path file) throws IOException {
        SavedState.toFile(() -> handle.run(pointer -> Native.orme_save_file(pointer, file)));
    }

    /**
     * {@return the estimator that was saved} Going on from it equals never stopping.
     *
     * @param state from {@link #toByteArray}, or the bytes of a saved file
     * @throws StateFormatException if the state is damaged or from a newer release
     */
    public static Estimator load(byte[] state) throws StateFormatException {
        return SavedState.fromBytes(state, () -> new Estimator(out -> Native.orme_load(state, out)));
    }

    /**
     * {@return the estimator that was saved} Going on from it equals never stopping.
     *
     * @param file on the default file system
     * @throws NoSuchFileException if there is no such file
     * @throws StateFormatException if the state is damaged or from a newer release
     * @throws IOException if the file cannot be read
     */
    public static Estimator load(Path file) throws IOException {
        return SavedState.fromFile(file, () -> new Estimator(out -> Native.orme_load_file(file, out)));
    }

    /** Frees the native memory, after any call in progress. Closing again does nothing. */
    @Override
    public void close() {
        handle.close();
    }

    private Object writeReplace() { return new Saved(toByteArray()); }

    private record Saved(byte[] state) implements Serializable {
        private Object readResolve() throws ObjectStreamException { return SavedState.fromStream(() -> load(state)); }
    }

    /** Reads a table whose rows each speak of a source. */
    private <T> List<T> list(BiConsumer<Long, long[]> make, BiFunction<Table, IntFunction<String>, List<T>> read) {
        return handle.get(pointer -> {
            IntFunction<String> name = hasNamedSources() ? i -> Native.orme_source_name(pointer, i) : Integer::toString;
            return Table.read(out -> make.accept(pointer, out), table -> read.apply(table, name));
        });
    }

    // The array is sized and filled in one turn, so that no push comes between.
    private <A> A read(Supplier<A> newArray, BiConsumer<Long, A> fill) {
        return handle.get(pointer -> {
            A values = newArray.get();
            fill.accept(pointer, values);
            return values;
        });
    }

    private static List<Double> boxed(double[] values) { return Arrays.stream(values).boxed().toList(); }

    private <V> Map<String, V> byName(Supplier<List<V>> result) {
        return handle.get(pointer -> {
            List<String> names = sourceNames();
            List<V> values = result.get();
            Map<String, V> map = new LinkedHashMap<>();
            for (int i = 0; i < values.size(); i++) {
                map.put(names.get(i), values.get(i));
            }
            return Collections.unmodifiableMap(map);
        });
    }

    private void requireNames() {
        if (!hasNamedSources()) {
            throw new IllegalStateException("this estimator knows its sources by position, not by name");
        }
    }
}
