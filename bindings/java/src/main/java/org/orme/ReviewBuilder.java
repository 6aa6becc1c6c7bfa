package org.orme;

import java.io.ByteArrayOutputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The options of a {@link Review}, from {@link Review#builder}. One builder can review many tables. */
public final class ReviewBuilder implements Serializable {
    private static final long serialVersionUID = 1;

    private final Options options = new Options();
    /** A name for each value in a report, or none. */
    private String[] coordinates = {};
    private int suspectsInSummary = 10;
    private int threads;

    ReviewBuilder() {}

    /**
     * Names the values in a report, for the sentences and the plot.
     *
     * @param names one for each value, such as "celsius"
     * @return this builder
     */
    public ReviewBuilder coordinates(String... names) {
        coordinates = List.of(names).toArray(new String[0]);
        return this;
    }

    /**
     * Says whether the order of the rounds means something. Without an order there are no episodes.
     *
     * @param ordered true for times, false for rated items; by default it follows the labels, as {@link Review} says
     * @return this builder
     */
    public ReviewBuilder ordered(boolean ordered) { return option("ordered", Boolean.toString(ordered)); }

    /**
     * Sets a gap that is never a fault.
     *
     * @param gap in the data's unit; 0 by default
     * @return this builder
     */
    public ReviewBuilder tolerance(double gap) { return option("tolerance", Double.toString(gap)); }

    /**
     * Says what to do when a source reports twice in a round.
     *
     * @param rule {@link Duplicates#ERROR} by default
     * @return this builder
     */
    public ReviewBuilder duplicates(Duplicates rule) { return option("duplicates", Options.spell(rule)); }

    /**
     * Sets the largest share of bad sources.
     *
     * @param share at least 0 and below 0.5; 0.1 by default
     * @return this builder
     */
    public ReviewBuilder epsilon(double share) { return option("epsilon", Double.toString(share)); }

    /**
     * Makes smaller values count as missing.
     *
     * @param value the least that a source may report
     * @return this builder
     */
    public ReviewBuilder minimum(double value) { return option("minimum", Double.toString(value)); }

    /**
     * Makes larger values count as missing.
     *
     * @param value the most that a source may report
     * @return this builder
     */
    public ReviewBuilder maximum(double value) { return option("maximum", Double.toString(value)); }

    /**
     * Says which values are directions, for which 359 degrees lies next to 1.
     *
     * @param places their places in a report, from 0
     * @return this builder
     */
    public ReviewBuilder angles(int... places) {
        options.setAngles(places);
        return this;
    }

    /**
     * Sets the unit of the {@link #angles}.
     *
     * @param fullTurn 360 by default
     * @return this builder
     */
    public ReviewBuilder turn(double fullTurn) { return option("turn", Double.toString(fullTurn)); }

    /**
     * Chooses the range in which {@link #angles} are estimated.
     *
     * @param signed true for within half a turn of 0; false, the default, for from 0 up
     * @return this builder
     */
    public ReviewBuilder signedAngles(boolean signed) { return option("signed_angles", Boolean.toString(signed)); }

    /**
     * Limits the length of {@link Review#summary}.
     *
     * @param count the most suspects that it explains; 10 by default
     * @return this builder
     */
    public ReviewBuilder suspectsInSummary(int count) {
        suspectsInSummary = Options.atLeast(0, count, "suspectsInSummary");
        return this;
    }

    /**
     * Sets the threads. Results are the same to the bit at any count.
     *
     * @param count the most that a review may use, or 0 for OpenMP's default
     * @return this builder
     */
    public ReviewBuilder threads(int count) {
        threads = Options.checkedThreads(count);
        return this;
    }

    /**
     * Sets an option from text, as in a configuration file. The locale plays no part.
     *
     * @param name as in the C API, such as {@code signed_angles}
     * @param value such as {@code true}
     * @return this builder
     */
    public ReviewBuilder option(String name, String value) {
        options.set(name, value);
        return this;
    }

    /**
     * {@return the review of a table}
     *
     * @param <R> the type of a round's label
     * @param table its rows, in any order
     * @throws BadRowException if a row lacks its round or its source, has a bad weight or another length than the
     *     first, or repeats an earlier round and source
     * @throws IllegalArgumentException if an option is bad, or the table is past a limit
     * @throws NoDataException if the table has no usable value
     */
    public <R> Review<R> review(Collection<Report<R>> table) {
        List<Report<R>> reports = new ArrayList<>(table);
        return review(new ReportTable<>(reports, IntStream.range(0, reports.size()).toArray()));
    }

    /**
     * {@return a review of each group of a table, such as a site or a room, in order of first appearance} Each group
     * is a panel of its own. This throws as {@link #review} does, and the message names the group.
     *
     * @param <T> the type of a row
     * @param <G> the type of a group's label
     * @param <R> the type of a round's label
     * @param table its rows, in any order
     * @param group gives a row's group
     * @param report gives the rest of the row
     */
    public <T, G, R> Map<G, Review<R>> reviewGroups(
        Iterable<T> table, Function<? super T, G> group, Function<? super T, Report<R>> report) {
        List<Report<R>> reports = new ArrayList<>();
        Map<G, IntStream.Builder> rowsOfGroups = new LinkedHashMap<>();
        for (T row : table) {
            G label = group.apply(row);
            if (RoundOrder.isMissing(label)) {
                throw new BadRowException(reports.size(), "row " + reports.size() + " has no group");
            }
            rowsOfGroups.computeIfAbsent(label, first -> IntStream.builder()).add(reports.size());
            reports.add(report.apply(row));
        }
        Map<G, Review<R>> reviews = new LinkedHashMap<>();
        rowsOfGroups.forEach((label, rows) -> {
            try {
                reviews.put(label, review(new ReportTable<>(reports, rows.build().toArray())));
            } catch (BadRowException failure) {
                throw new BadRowException(failure.row(), inGroup(label, failure));
            } catch (IllegalArgumentException failure) {
                throw new IllegalArgumentException(inGroup(label, failure));
            } catch (NoDataException failure) {
                throw new NoDataException(inGroup(label, failure));
            }
        });
        return Collections.unmodifiableMap(reviews);
    }

    private static String inGroup(Object label, RuntimeException failure) {
        return "in group \"" + label + "\", " + failure.getMessage();
    }

    private <R> Review<R> review(ReportTable<R> table) {
        if (coordinates.length > 0 && coordinates.length != table.dim) {
            throw new IllegalArgumentException(
                coordinates.length + " coordinates are named, but a row has " + table.dim + " values");
        }
        long[] review = new long[1];
        try {
            options.withDefault("ordered", table.sorted ? "auto" : "false").use(parsed -> {
                Native.orme_review_create_weighted(table.when, table.who, table.values, table.weights,
                    table.when.length, table.rounds.size(), table.sources.size(), table.dim, parsed, threads, review);
            });
        } catch (BadRowException refusal) {
            throw table.explain(refusal);
        }
        try {
            label(review[0], "rounds", table.rounds);
            label(review[0], "sources", table.sources);
            if (coordinates.length > 0) {
                label(review[0], "coordinates", List.of(coordinates));
            }
            return new Review<>(review[0], table, List.of(coordinates), suspectsInSummary);
        } finally {
            Native.orme_review_destroy(review[0]);
        }
    }

    private static void label(long review, String what, List<?> labels) {
        var packed = new ByteArrayOutputStream();
        labels.forEach(label -> packed.writeBytes(Text.encode(RoundOrder.spell(label), "label of one of the " + what)));
        Native.orme_review_set_labels(review, what, packed.toByteArray(), labels.size());
    }
}
