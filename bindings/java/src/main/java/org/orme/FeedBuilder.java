package org.orme;

import java.io.Serializable;
import java.time.Duration;
import java.time.Instant;

/** The options of a {@link Feed}, from {@link Feed#builder}. One builder can make many feeds. */
public final class FeedBuilder implements Serializable {
    private static final long serialVersionUID = 1;

    private final Options options = new Options();
    private int dim = 1;
    private int threads;

    FeedBuilder() {}

    /**
     * Sets the number of values in a reading.
     *
     * @param count 1 by default
     * @return this builder
     */
    public FeedBuilder dim(int count) {
        dim = Options.atLeast(1, count, "dim");
        return this;
    }

    /**
     * Sets the length of a round.
     *
     * @param length above 0
     * @return this builder
     */
    public FeedBuilder every(Duration length) { return length("every", length); }

    /**
     * Carries a source's last value into rounds in which it is silent.
     *
     * @param length for how long; 0 by default
     * @return this builder
     */
    public FeedBuilder hold(Duration length) { return length("hold", length); }

    /**
     * Sets how long past its end a round waits for readings.
     *
     * @param length one round by default
     * @return this builder
     */
    public FeedBuilder late(Duration length) { return length("late", length); }

    /**
     * Sets where rounds begin.
     *
     * @param time one at which a round starts; by default, the start of 1970 in UTC
     * @return this builder
     */
    public FeedBuilder origin(Instant time) { return option("origin", Long.toString(Nanoseconds.of(time, "origin"))); }

    /**
     * Sets how long a source may send nothing before it raises an alert.
     *
     * @param length 0 for no such alerts; by default it follows the source's own pace
     * @return this builder
     */
    public FeedBuilder silence(Duration length) { return length("silence", length); }

    /**
     * Has the feed forget a source or a key that stops sending. By default it forgets none.
     *
     * @param length after how long
     * @return this builder
     */
    public FeedBuilder expire(Duration length) { return length("expire", length); }

    /**
     * Says what to do when a source sends twice in a round.
     *
     * @param rule {@link Duplicates#MEAN} by default
     * @return this builder
     */
    public FeedBuilder duplicates(Duplicates rule) { return option("duplicates", Options.spell(rule)); }

    /**
     * Limits the keys. A reading for one more is refused.
     *
     * @param count 1,000,000 by default
     * @return this builder
     */
    public FeedBuilder maxKeys(int count) { return option("max_keys", Integer.toString(count)); }

    /**
     * Limits the sources of one key. A reading from one more is refused.
     *
     * @param count 100,000 by default
     * @return this builder
     */
    public FeedBuilder maxSources(int count) { return option("max_sources", Integer.toString(count)); }

    /**
     * Sets the largest share of bad sources in a key.
     *
     * @param share at least 0 and below 0.5; 0.1 by default
     * @return this builder
     */
    public FeedBuilder epsilon(double share) { return option("epsilon", Double.toString(share)); }

    /**
     * Sets a gap that never raises an alert.
     *
     * @param gap in the data's unit; 0 by default
     * @return this builder
     */
    public FeedBuilder tolerance(double gap) { return option("tolerance", Double.toString(gap)); }

    /**
     * Sets any other options of each key's estimator, as in {@code estimator(Estimator.builder().minimum(-40))}.
     *
     * @param builder whose options are copied now
     * @return this builder
     * @throws IllegalArgumentException if it knows its sources by position
     */
    public FeedBuilder estimator(EstimatorBuilder builder) {
        builder.putInto(this);
        return this;
    }

    /**
     * Sets the threads, as {@link Feed#setThreads} does.
     *
     * @param count the most that a call may use, or 0 for OpenMP's default
     * @return this builder
     */
    public FeedBuilder threads(int count) {
        threads = Options.checkedThreads(count);
        return this;
    }

    /**
     * Sets an option from text, as in a configuration file. The locale plays no part.
     *
     * @param name as in the C API, such as {@code max_keys}
     * @param value such as {@code 500}; a time is in nanoseconds
     * @return this builder
     */
    public FeedBuilder option(String name, String value) {
        options.set(name, value);
        return this;
    }

    /**
     * {@return a new feed, which the caller should close}
     *
     * @throws IllegalArgumentException if an option is unknown, out of range or of no use to the method
     */
    public Feed build() {
        var feed = new Feed(out -> options.use(parsed -> Native.orme_feed_create(dim, parsed, out)));
        feed.setThreads(threads);
        return feed;
    }

    private FeedBuilder length(String name, Duration length) {
        return option(name, Long.toString(Nanoseconds.of(length, name)));
    }
}
