package org.orme;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Draws one coordinate of a review as SVG. Above are the worst suspects' reports against the estimate, and below is a
 * line for each of the highest scores. Marks that fall on the same pixel are drawn once, so the size is bounded.
 */
final class ReviewPlot<R> {
    private static final int WIDTH = 900;
    private static final int LEFT = 220;
    private static final int RIGHT = WIDTH - 20;
    private static final int TOP = 40;
    private static final int BOTTOM = 280;
    private static final int LIST_TOP = BOTTOM + 60;
    private static final int LINE_HEIGHT = 34;
    private static final int MOST_SOURCES = 15;
    private static final int LONGEST_NAME = 22;
    // Told apart also by those who confuse red and green. One for each suspect whose reports are drawn.
    private static final List<String> COLOURS = List.of("#d55e00", "#0072b2", "#009e73", "#cc79a7", "#e69f00");
    private static final String GREY = "#777";
    // This share of the suspects' values, at each end, is drawn at the edge: one wild value must not flatten the rest.
    private static final double OFF_SCALE = 0.02;

    private final Review<R> review;
    private final ReportTable<R> table;
    private final int coordinate;
    private final StringBuilder svg = new StringBuilder();
    private final List<SourceVerdict> listed;
    // For each suspect that has a colour, its reports.
    private final List<int[]> drawn = new ArrayList<>();
    // The rounds from left to right, and each round's place in that order.
    private final int[] order;
    private final int[] places;
    private final double low;
    private final double high;

    ReviewPlot(Review<R> review, ReportTable<R> table, int coordinate) {
        this.review = review;
        this.table = table;
        this.coordinate = coordinate;
        Comparator<SourceVerdict> rising = Comparator.comparingDouble(this::score);
        listed = review.sources().stream().sorted(rising.reversed()).limit(MOST_SOURCES).toList();
        listed.stream().filter(source -> score(source) > 1).limit(COLOURS.size()).forEach(suspect -> {
            int who = table.sources.indexOf(suspect.source());
            IntStream reports = IntStream.range(0, table.who.length);
            drawn.add(reports.filter(i -> table.who[i] == who && Double.isFinite(value(i))).toArray());
        });

        Comparator<Integer> across = review.isOrdered() ? Integer::compare : Comparator.comparingDouble(this::level);
        order = IntStream.range(0, table.rounds.size()).boxed().sorted(across).mapToInt(t -> t).toArray();
        places = new int[order.length];
        for (int place = 0; place < order.length; place++) {
            places[order[place]] = place;
        }

        DoubleSummaryStatistics range =
            Arrays.stream(order).mapToDouble(this::level).filter(Double::isFinite).summaryStatistics();
        double[] values = drawn.stream().flatMapToInt(Arrays::stream).mapToDouble(this::value).sorted().toArray();
        if (values.length > 0) {
            int skipped = (int) (OFF_SCALE * values.length);
            range.accept(values[skipped]);
            range.accept(values[values.length - 1 - skipped]);
        }
        low = range.getCount() == 0 ? 0 : range.getMin();
        high = range.getCount() == 0 ? 0 : range.getMax();
    }

    String draw(String name) {
        int height = LIST_TOP + LINE_HEIGHT * listed.size() + 10;
        add("<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' viewBox='0 0 %1$d %2$d' role='img' "
                + "font-family='sans-serif' font-size='12'><rect width='100%%' height='100%%' fill='white'/>",
            WIDTH, height);
        String title = (name.isEmpty() ? "The estimate" : "The estimate of " + name)
            + (drawn.isEmpty() ? "" : " (black), and the worst suspects' reports");
        add("<title>%s</title><text x='%d' y='24' font-size='15'>%1$s</text>", escape(title), LEFT);
        drawAxes();
        for (int rank = drawn.size() - 1; rank >= 0; rank--) {
            drawReports(drawn.get(rank), COLOURS.get(rank));
        }
        drawEstimate();
        drawSources();
        return svg.append("</svg>\n").toString();
    }

    private void drawAxes() {
        add("<path d='M%d %dV%dH%d' fill='none' stroke='%s'/>", LEFT, TOP, BOTTOM, RIGHT, GREY);
        // Enough digits to tell the ends apart.
        double spread = high > low ? Math.max(-low, high) / (high / 2 - low / 2) : 1;
        var digits = new MathContext(3 + (int) Math.min(14, Math.log10(Math.max(1, spread))));
        DoubleStream.of(low, low / 2 + high / 2, high).distinct().forEach(tick -> {
            BigDecimal number = new BigDecimal(tick, digits).stripTrailingZeros();
            String text = Math.abs(number.scale()) > 9 ? number.toString() : number.toPlainString();
            text(LEFT - 6, y(tick) + 4, "end", text);
        });
        if (drawn.stream().flatMapToInt(Arrays::stream).anyMatch(i -> value(i) < low || value(i) > high)) {
            text(RIGHT, BOTTOM + 34, "end", "Reports beyond the scale are drawn at its edge.");
        }
        if (review.isOrdered()) {
            text(LEFT, BOTTOM + 18, "start", RoundOrder.spell(table.rounds.get(0)));
            text(RIGHT, BOTTOM + 18, "end", RoundOrder.spell(table.rounds.get(order.length - 1)));
        } else {
            text((LEFT + RIGHT) / 2, BOTTOM + 18, "middle", "the rounds, from the lowest estimate to the highest");
        }
    }

    private void drawReports(int[] reports, String colour) {
        // A line of no length with round ends is a dot.
        Stream<String> dots = Arrays.stream(reports).mapToObj(i -> "M" + x(table.when[i]) + " " + y(value(i)) + "h0");
        add("<path d='%s' stroke='%s' stroke-width='3' stroke-linecap='round'/>",
            dots.distinct().collect(Collectors.joining()), colour);
    }

    /** For each column of pixels, the line passes through the least and the greatest estimate. */
    private void drawEstimate() {
        Map<Integer, DoubleSummaryStatistics> columns = new LinkedHashMap<>();
        Arrays.stream(order).filter(t -> Double.isFinite(level(t))).forEach(t -> {
            columns.computeIfAbsent(x(t), x -> new DoubleSummaryStatistics()).accept(level(t));
        });
        var points = new StringJoiner(" ");
        columns.forEach((x, levels) -> points.add(x + "," + y(levels.getMin()) + " " + x + "," + y(levels.getMax())));
        add("<polyline points='%s' fill='none' stroke='black' stroke-width='1.5' stroke-linecap='round'/>", points);
    }

    private void drawSources() {
        String which = listed.size() < table.sources.size()
            ? "The " + listed.size() + " highest scores of " + table.sources.size() + " sources"
            : "Each source's score";
        String bars = review.isOrdered() ? " Bars are episodes." : "";
        text(10, LIST_TOP - 12, "start", which + "; above 1 is a suspect." + bars);
        for (int rank = 0; rank < listed.size(); rank++) {
            SourceVerdict source = listed.get(rank);
            int top = LIST_TOP + rank * LINE_HEIGHT;
            String colour = rank < drawn.size() ? COLOURS.get(rank) : GREY;
            add("<circle cx='14' cy='%d' r='4' fill='%s'/><text x='24' y='%d'><title>%s</title>%s</text>", top + 7,
                colour, top + 11, escape(source.source()), escape(shortened(source.source())));
            text(LEFT - 6, top + 11, "end", String.format(Locale.ROOT, "%.3g", score(source)));
            if (review.isOrdered()) {
                add("<path d='M%d %dH%d' stroke='#ddd'/>", LEFT, top + 7, RIGHT);
                drawEpisodes(source.source(), top, colour);
            }
            for (Suspect<R> suspect : review.suspects()) {
                if (suspect.source().equals(source.source()) && suspect.coordinate() == coordinate) {
                    text(LEFT + 6, top + (review.isOrdered() ? 26 : 11), "start", suspect.sentence());
                }
            }
        }
    }

    private void drawEpisodes(String source, int top, String colour) {
        int covered = 0;
        int round = 0;
        for (Episode<R> episode : review.episodes()) {
            if (episode.source().equals(source) && episode.coordinate() == coordinate) {
                // One source's episodes come in the order of the rounds.
                round = find(episode.first(), round);
                int left = x(round);
                int right = Math.max(left + 2, x(find(episode.last(), round)));
                if (right > covered) {
                    add("<rect x='%d' y='%d' width='%d' height='12' fill='%s'><title>%s</title></rect>", left, top + 1,
                        right - left, colour,
                        escape(RoundOrder.spell(episode.first()) + " to " + RoundOrder.spell(episode.last()) + ": "
                            + episode.sentence()));
                    covered = right;
                }
            }
        }
    }

    private int find(R label, int from) { return from + table.rounds.subList(from, order.length).indexOf(label); }

    private double score(SourceVerdict source) { return source.figures().get(coordinate).score(); }

    private double level(int round) { return review.estimates().get(round).estimate()[coordinate]; }

    private double value(int report) { return table.values[report * table.dim + coordinate]; }

    private int x(int round) { return LEFT + (int) ((RIGHT - LEFT) * (places[round] + 0.5) / order.length); }

    private int y(double value) {
        // Halves, as the difference of two doubles may overflow.
        double share = high > low ? (value / 2 - low / 2) / (high / 2 - low / 2) : 0.5 + Math.signum(value - low);
        return BOTTOM - 4 - (int) Math.round((BOTTOM - TOP - 8) * Math.max(0, Math.min(1, share)));
    }

    private void text(int x, int y, String anchor, String words) {
        add("<text x='%d' y='%d' text-anchor='%s'>%s</text>", x, y, anchor, escape(words));
    }

    private void add(String format, Object... arguments) {
        svg.append(String.format(Locale.ROOT, format, arguments)).append('\n');
    }

    /** Long names often differ only at their end, so the middle is left out. */
    private static String shortened(String name) {
        int[] codes = name.codePoints().toArray();
        int half = LONGEST_NAME / 2;
        return codes.length <= LONGEST_NAME
            ? name
            : new String(codes, 0, half - 1) + "…" + new String(codes, codes.length - half, half);
    }

    private static String escape(String text) {
        String printable = text.replaceAll("[\\p{Cc}\\uFFFE\\uFFFF]", " ");
        return printable.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
    }
}
