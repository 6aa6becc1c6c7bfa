package org.orme;

import java.io.Serializable;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * What a whole table shows with hindsight: which sources are bad, how and since when, and the best estimate of each
 * round.
 *
 * <pre>{@code
 * var review = Review.of(log.stream().map(row -> Report.of(row.time(), row.sensor(), row.celsius())).toList());
 * System.out.println(review);
 * }</pre>
 *
 * <p>The rounds' labels decide their order. Numbers, dates and times are sorted, also as text (ISO 8601 for dates and
 * times). Their order counts, unless most sources report in under a tenth of the rounds, as raters of numbered items
 * do. Any other labels stay in order of first appearance, and that order means nothing. {@link ReviewBuilder#ordered}
 * overrules this.
 *
 * <p>A review holds no native memory, and needs no closing. Any thread may read it. It is serializable if its labels
 * are.
 *
 * @param <R> the type of a round's label
 */
public final class Review<R> implements Serializable {
    private static final long serialVersionUID = 1;

    /** The reports, for the plot. */
    private final ReportTable<R> table;
    /** The names of a report's values, or none. */
    private final List<String> coordinates;
    private final Map<String, String> options;
    private final Set<Warning> warnings;
    private final String summary;
    private final List<RoundEstimate<R>> estimates;
    private final List<SourceVerdict> sources;
    private final List<Suspect<R>> suspects;
    private final List<Episode<R>> episodes;
    private final List<FaultyValue<R>> faultyValues;

    /** Copies every result out of a native review. */
    Review(long review, ReportTable<R> table, List<String> coordinates, int suspectsInSummary) {
        this.table = table;
        this.coordinates = coordinates;
        options = Options.inForce((name, value) -> Native.orme_review_get_option(review, name, value));
        warnings = Warning.of(Native.orme_review_warnings(review));
        byte[][] text = new byte[1][];
        Native.orme_review_summary(review, suspectsInSummary, text);
        summary = Text.decode(text[0]).stripTrailing();
        estimates = readEstimates(review);
        sources = Table.read(out -> Native.orme_review_sources(review, out), rows -> readSources(review, rows));
        suspects = Table.read(out -> Native.orme_review_sources(review, out), this::readSuspects);
        episodes = Table.read(out -> Native.orme_review_episodes(review, out), this::readEpisodes);
        faultyValues = readFaultyValues(review);
    }

    /**
     * {@return the review of a table, with the default options} It throws as {@link ReviewBuilder#review} does.
     *
     * @param <R> the type of a round's label
     * @param table its rows, in any order
     */
    public static <R> Review<R> of(Collection<Report<R>> table) { return builder().review(table); }

    /** {@return a builder with the default options} */
    public static ReviewBuilder builder() { return new ReviewBuilder(); }

    /** {@return the verdict, in lines of plain words} */
    public String summary() { return summary; }

    /** {@return each round's estimate, in the order of the rounds} */
    public List<RoundEstimate<R>> estimates() { return estimates; }

    /** {@return every source, from the highest score down} */
    public List<SourceVerdict> sources() { return sources; }

    /** {@return the sources whose score is above 1, from the highest down} */
    public List<Suspect<R>> suspects() { return suspects; }

    /** {@return the stretches of rounds at fault, by source} There are none unless {@link #isOrdered}. */
    public List<Episode<R>> episodes() { return episodes; }

    /** {@return the values that were judged faulty, in the order of the table's rows} */
    public List<FaultyValue<R>> faultyValues() { return faultyValues; }

    /** {@return whether the order of the rounds was taken to mean something} */
    public boolean isOrdered() { return options.get("ordered").equals("true"); }

    /** {@return the warnings that any round earned} */
    public Set<Warning> warnings() { return warnings; }

    /** {@return the options in force, given or default, as {@link ReviewBuilder#option} takes them} */
    public Map<String, String> options() { return options; }

    /** {@return the plot of the value on which the worst suspect is at fault, or else of the first} */
    public String toSvg() { return toSvg(suspects.isEmpty() ? 0 : suspects.get(0).coordinate()); }

    /**
     * {@return a plot, as an SVG document} It shows the worst suspects' reports against the estimate, and under that
     * the highest scores, with each source's episodes.
     *
     * @param coordinate the value to plot, from 0
     */
    public String toSvg(int coordinate) {
        Objects.checkIndex(coordinate, table.dim);
        return new ReviewPlot<>(this, table, coordinate).draw(coordinates.isEmpty() ? "" : coordinates.get(coordinate));
    }

    /** {@return the {@link #summary}} */
    @Override
    public String toString() {
        return summary;
    }

    private List<RoundEstimate<R>> readEstimates(long review) {
        double[][] levels = new double[table.rounds.size()][table.dim];
        double[][] errors = new double[table.rounds.size()][table.dim];
        Native.orme_review_estimates(review, levels);
        Native.orme_review_standard_errors(review, errors);
        IntFunction<RoundEstimate<R>> estimate = t -> new RoundEstimate<>(round(t), levels[t], errors[t]);
        return IntStream.range(0, levels.length).mapToObj(estimate).toList();
    }

    private double[][] readFigure(long review, String name) {
        double[][] figure = new double[table.sources.size()][table.dim];
        Native.orme_review_figure(review, name, figure);
        return figure;
    }

    /** Gives a source's figures, one for each coordinate. */
    private IntFunction<List<SourceFigures>> readFigures(long review) {
        double[][] score = readFigure(review, "score");
        double[][] offset = readFigure(review, "offset");
        double[][] gain = readFigure(review, "gain");
        double[][] noise = readFigure(review, "noise");
        double[][] lag = readFigure(review, "lag");
        double[][] faulty = readFigure(review, "faulty_share");
        double[][] weight = readFigure(review, "weight");
        return s -> {
            IntFunction<SourceFigures> figures = j -> {
                return new SourceFigures(
                    score[s][j], offset[s][j], gain[s][j], noise[s][j], lag[s][j], faulty[s][j], weight[s][j]);
            };
            return IntStream.range(0, table.dim).mapToObj(figures).toList();
        };
    }

    private List<SourceVerdict> readSources(long review, Table rows) {
        IntFunction<List<SourceFigures>> figures = readFigures(review);
        int[] source = rows.indexes("source");
        double[] score = rows.numbers("score");
        long[] suspect = rows.integers("suspect");
        long[] reports = rows.integers("reports");
        double[] effect = rows.numbers("effect");
        return rows.map(i -> {
            return new SourceVerdict(table.sources.get(source[i]), score[i], suspect[i] != 0, reports[i], effect[i],
                figures.apply(source[i]));
        });
    }

    private List<Suspect<R>> readSuspects(Table rows) {
        int[] coordinate = rows.indexes("coordinate");
        String[] kind = rows.texts("kind");
        double[] size = rows.numbers("size");
        int[] first = rows.indexes("first");
        int[] last = rows.indexes("last");
        String[] sentence = rows.texts("sentence");
        IntFunction<Suspect<R>> suspect = i -> {
            return new Suspect<>(sources.get(i).source(), sources.get(i).score(), coordinate[i],
                Table.constant(FaultKind.class, kind[i]), size[i], round(first[i]), round(last[i]), sentence[i]);
        };
        return IntStream.range(0, rows.rows()).filter(i -> sources.get(i).suspect()).mapToObj(suspect).toList();
    }

    private List<Episode<R>> readEpisodes(Table rows) {
        int[] source = rows.indexes("source");
        int[] coordinate = rows.indexes("coordinate");
        int[] first = rows.indexes("first");
        int[] last = rows.indexes("last");
        long[] reports = rows.integers("reports");
        String[] kind = rows.texts("kind");
        double[] size = rows.numbers("size");
        String[] sentence = rows.texts("sentence");
        return rows.map(i -> {
            return new Episode<>(table.sources.get(source[i]), coordinate[i], round(first[i]), round(last[i]),
                reports[i], Table.constant(FaultKind.class, kind[i]), size[i], sentence[i]);
        });
    }

    private List<FaultyValue<R>> readFaultyValues(long review) {
        boolean[] faulty = new boolean[table.values.length];
        Native.orme_review_faulty(review, faulty, table.rows.length, table.dim);
        IntFunction<FaultyValue<R>> value = at -> {
            int i = at / table.dim;
            return new FaultyValue<>(
                table.rows[i], round(table.when[i]), table.sources.get(table.who[i]), at % table.dim, table.values[at]);
        };
        return IntStream.range(0, faulty.length).filter(at -> faulty[at]).mapToObj(value).toList();
    }

    private R round(int index) { return index < 0 ? null : table.rounds.get(index); }
}
