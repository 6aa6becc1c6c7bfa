package org.orme;

import java.io.IOException;
import java.io.ObjectStreamException;
import java.io.Serializable;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.function.LongFunction;

/**
 * Takes timed readings, gathers those of each key into rounds, and gives back each round's estimate and alerts about
 * sources that go wrong.
 *
 * <pre>{@code
 * try (var feed = Feed.builder(Duration.ofMinutes(1)).build()) {
 *     feed.addRoundListener(round -> System.out.println(round.key() + " " + round.estimate()[0]));
 *     feed.addAlertListener(alert -> System.out.println(alert.source() + " " + alert.sentence()));
 *     feed.add("hall", "sensor-3", Instant.now(), 21.4);
 * }
 * }</pre>
 *
 * <p><b>Threads.</b> Any thread may call a feed, and calls take turns. A feed starts no timer and reads no clock. A
 * listener runs on the thread whose call brought the round or the alert, before that call returns and while other
 * threads wait. So listeners run one at a time, and get a call's rounds in order and then its alerts in order. A
 * listener may read the feed, but a call that would change, save or copy it throws {@link IllegalStateException}. If a
 * listener throws, the others still run, and the call then throws a {@link ListenerException}.
 *
 * <p><b>Memory.</b> Rounds wait in the feed while they have no listener, until {@link #takeRounds}, and so do alerts.
 * Past 16 million of either, readings are refused; so if you want only alerts, add a round listener that does nothing.
 * The state lives in native memory, which the garbage collector cannot see, so {@link #close} every feed. After that,
 * every other call throws {@link IllegalStateException}.
 *
 * <p>Serializing a feed saves it as {@link #toByteArray} does, without its listeners. Close the one that is read back,
 * too.
 */
public final class Feed implements AutoCloseable, Serializable {
    private static final long serialVersionUID = 1;

    private final transient Handle handle;
    private final transient int dim;
    private final transient List<Consumer<? super ClosedRound>> roundListeners = new CopyOnWriteArrayList<>();
    private final transient List<Consumer<? super Alert>> alertListeners = new CopyOnWriteArrayList<>();
    // The handle's lock guards it.
    private transient boolean delivering;

    Feed(Consumer<long[]> make) {
        handle = new Handle("feed", make, Native::orme_feed_destroy);
        dim = Math.toIntExact(handle.get(Native::orme_feed_dim));
    }

    /**
     * {@return a builder with the default options, for readings of one value}
     *
     * @param every the length of a round
     */
    public static FeedBuilder builder(Duration every) { return new FeedBuilder().every(every); }

    /**
     * Takes a reading.
     *
     * @param reading the reading
     * @throws RefusedReadingException if it is late, far ahead, invalid or past a limit
     */
    public void add(Reading reading) {
        List<Refusal> refusals = change(new Batch(new Reading[] {reading}, dim)::addTo);
        if (!refusals.isEmpty()) {
            throw new RefusedReadingException(refusals.get(0));
        }
    }

    /**
     * Takes a reading with the weight 1, as {@link #add(Reading)} does.
     *
     * @param key what it is about, such as a room or a site; it may be ""
     * @param source who read it
     * @param time when
     * @param values what was read
     */
    public void add(String key, String source, Instant time, double... values) {
        add(Reading.of(key, source, time, values));
    }

    /**
     * Takes each reading in turn, which is faster than adding them singly. A bad one is refused alone.
     *
     * @param readings of any keys
     * @return those that were refused, in their order
     */
    public List<Refusal> addAll(Collection<Reading> readings) {
        return change(new Batch(readings.toArray(new Reading[0]), dim)::addTo);
    }

    /**
     * Says what the time is now, for every key. So rounds close, and silence is noticed, when no reading comes.
     *
     * @param time by the readings' clock. A reading for a round that this closes is late.
     */
    public void advance(Instant time) {
        long now = Nanoseconds.of(time, "the time");
        changeBy(pointer -> Native.orme_feed_advance(pointer, now));
    }

    /** Closes every open round, as at the end of the input. */
    public void flush() { changeBy(Native::orme_feed_flush); }

    /**
     * Has each closed round given to a listener, from the next change of the feed on.
     *
     * @param listener see the class's rules for threads
     */
    public void addRoundListener(Consumer<? super ClosedRound> listener) {
        handle.run(pointer -> roundListeners.add(Objects.requireNonNull(listener, "listener")));
    }

    /**
     * Has each alert given to a listener, from the next change of the feed on.
     *
     * @param listener see the class's rules for threads
     */
    public void addAlertListener(Consumer<? super Alert> listener) {
        handle.run(pointer -> alertListeners.add(Objects.requireNonNull(listener, "listener")));
    }

    /**
     * Removes a listener of rounds or of alerts, if the feed has it.
     *
     * @param listener the object that was added
     */
    public void removeListener(Consumer<?> listener) {
        handle.run(pointer -> {
            roundListeners.remove(listener);
            alertListeners.remove(listener);
        });
    }

    /** {@return the closed rounds that wait, in the order of their closing} They leave the feed. */
    public List<ClosedRound> takeRounds() {
        return handle.get(pointer -> {
            return Table.read(
                out -> Native.orme_feed_take_rounds(pointer, out), table -> ClosedRound.allIn(table, dim));
        });
    }

    /** {@return the alerts that wait, in the order in which they came} They leave the feed. */
    public List<Alert> takeAlerts() {
        return handle.get(pointer -> Table.read(out -> Native.orme_feed_take_alerts(pointer, out), Alert::allIn));
    }

    /** {@return how each source of every key stands now} */
    public List<SourceStatus> sources() { return sourcesOf(null); }

    /**
     * {@return how each source of one key stands now}
     *
     * @param key the key
     * @throws IllegalArgumentException if the feed has no such key
     */
    public List<SourceStatus> sources(String key) { return sourcesOf(Objects.requireNonNull(key, "key")); }

    /**
     * Drops a key, with its open readings and its past.
     *
     * @param key the key
     * @throws IllegalArgumentException if the feed has no such key
     */
    public void forget(String key) { changeBy(pointer -> Native.orme_feed_forget(pointer, key, null)); }

    /**
     * Drops one source of a key, with its open readings and its past.
     *
     * @param key the key
     * @param source the source
     * @throws IllegalArgumentException if the feed has no such key or source
     */
    public void forget(String key, String source) {
        Objects.requireNonNull(source, "source");
        changeBy(pointer -> Native.orme_feed_forget(pointer, key, source));
    }

    /** {@return the values in a reading} */
    public int dim() { return handle.get(pointer -> dim); }

    /** {@return the keys known} */
    public int keyCount() { return Math.toIntExact(handle.get(Native::orme_feed_key_count)); }

    /** {@return the options in force, as {@link FeedBuilder#option} takes them} Times are in nanoseconds. */
    public Map<String, String> options() {
        return handle.get(
            pointer -> Options.inForce((name, value) -> Native.orme_feed_get_option(pointer, name, value)));
    }

    /**
     * Sets the threads. Results are the same to the bit at any count. It is copied, but not saved.
     *
     * @param count the most that a call may use, or 0 for OpenMP's default
     */
    public void setThreads(int count) {
        handle.run(pointer -> Native.orme_feed_set_threads(pointer, Options.checkedThreads(count)));
    }

    /** {@return the text that was last given to {@link #setNote}, or ""} */
    public String note() { return handle.get(Native::orme_feed_note); }

    /**
     * Keeps a text of yours with the state, such as your place in a message queue. It is saved and copied with the
     * state, so the two cannot fall out of step. orme does not read it.
     *
     * @param text at most 16 MiB as UTF-8
     */
    public void setNote(String text) { handle.run(pointer -> Native.orme_feed_set_note(pointer, text)); }

    /** {@return an independent copy without the listeners, which the caller should close} */
    public Feed copy() { return whileIdle(pointer -> new Feed(out -> Native.orme_feed_clone(pointer, out))); }

    /** {@return the saved state, which orme loads in any language} */
    public byte[] toByteArray() {
        return whileIdle(pointer -> SavedState.toBytes((buffer, size) -> Native.orme_feed_save(pointer, buffer, size)));
    }

    /**
     * Saves every key, the open rounds, and the rounds and alerts that wait. The file is replaced atomically: after a
     * failure or a kill, the old one is whole.
     *
     * @param file on the default file system
     * @throws IOException if it cannot be written
     */
    public void save(Path file) throws IOException {
        SavedState.toFile(() -> whileIdle(pointer -> Native.orme_feed_save_file(pointer, file)));
    }

    /**
     * {@return the feed that was saved} Going on from it equals never stopping. Add the listeners again.
     *
     * @param state from {@link #toByteArray}, or the bytes of a saved file
     * @throws StateFormatException if the state is damaged, no feed's, or from a newer release
     */
    public static Feed load(byte[] state) throws StateFormatException {
        return SavedState.fromBytes(state, () -> new Feed(out -> Native.orme_feed_load(state, out)));
    }

    /**
     * {@return the feed that was saved} Going on from it equals never stopping. Add the listeners again.
     *
     * @param file on the default file system
     * @throws NoSuchFileException if there is no such file
     * @throws StateFormatException if the state is damaged, no feed's, or from a newer release
     * @throws IOException if the file cannot be read
     */
    public static Feed load(Path file) throws IOException {
        return SavedState.fromFile(file, () -> new Feed(out -> Native.orme_feed_load_file(file, out)));
    }

    /**
     * Frees the native memory, after any call in progress. It neither flushes nor saves. Closing again does nothing.
     */
    @Override
    public void close() {
        handle.close();
    }

    private Object writeReplace() { return new Saved(toByteArray()); }

    private record Saved(byte[] state) implements Serializable {
        private Object readResolve() throws ObjectStreamException { return SavedState.fromStream(() -> load(state)); }
    }

    private List<SourceStatus> sourcesOf(String keyOrNull) {
        return handle.get(
            pointer -> Table.read(out -> Native.orme_feed_sources(pointer, keyOrNull, out), SourceStatus::allIn));
    }

    // During a delivery, rounds and alerts that have left the library are still on their way. A saved state would lack
    // them, and a change would let later ones overtake them.
    private <T> T whileIdle(LongFunction<T> call) {
        return handle.get(pointer -> {
            if (delivering) {
                throw new IllegalStateException("a listener may read the feed, but not change, save or copy it");
            }
            return call.apply(pointer);
        });
    }

    private void changeBy(LongConsumer call) {
        change(pointer -> {
            call.accept(pointer);
            return List.of();
        });
    }

    private List<Refusal> change(LongFunction<List<Refusal>> call) {
        return whileIdle(pointer -> {
            List<Refusal> refusals = call.apply(pointer);
            boolean hasRounds = !roundListeners.isEmpty() && Native.orme_feed_queued_rounds(pointer) > 0;
            boolean hasAlerts = !alertListeners.isEmpty() && Native.orme_feed_queued_alerts(pointer) > 0;
            if (hasRounds || hasAlerts) {
                deliver(hasRounds ? takeRounds() : List.of(), hasAlerts ? takeAlerts() : List.of(), refusals);
            }
            return refusals;
        });
    }

    private void deliver(List<ClosedRound> rounds, List<Alert> alerts, List<Refusal> refusals) {
        List<Exception> failures = new ArrayList<>();
        delivering = true;
        try {
            send(rounds, roundListeners, failures);
            send(alerts, alertListeners, failures);
        } finally {
            delivering = false;
        }
        if (!failures.isEmpty()) {
            throw new ListenerException(failures, refusals);
        }
    }

    private static <T> void send(List<T> items, List<Consumer<? super T>> listeners, List<Exception> failures) {
        for (T item : items) {
            for (Consumer<? super T> listener : listeners) {
                try {
                    listener.accept(item);
                } catch (Exception failure) { // Kotlin and Scala throw checked exceptions undeclared.
                    failures.add(failure);
                }
            }
        }
    }
}
