package org.orme;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.orme.Support.assertFails;
import static org.orme.Support.reserialized;

import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Date;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Document;

class ReviewTest {
    private static final LocalDate START = LocalDate.of(2025, 3, 1);
    private static final int SOURCES = 8;
    private static final int ROUNDS = 100;

    private static double level(int t) { return 20 + 3 * Math.sin(t / 9.0); }

    /** Round after round. Source "s2" reads 5 high on the second value from round 60 on. */
    private static <R> List<Report<R>> panel(IntFunction<R> label) {
        var random = new Random(1);
        List<Report<R>> table = new ArrayList<>();
        for (int i = 0; i < ROUNDS * SOURCES; i++) {
            int t = i / SOURCES;
            double fault = i % SOURCES == 2 && t >= 60 ? 5 : 0;
            table.add(Report.of(label.apply(t), "s" + i % SOURCES, level(t) + 0.2 * random.nextGaussian(),
                2 * level(t) + 0.2 * random.nextGaussian() + fault));
        }
        return table;
    }

    private static List<Object> roundsOf(Object... labels) {
        List<Report<Object>> table = new ArrayList<>();
        for (Object label : labels) {
            table.add(Report.of(label, "s" + table.size(), 1));
        }
        return Review.of(table).estimates().stream().map(RoundEstimate::round).toList();
    }

    private static Document parse(String svg) throws Exception {
        var parser = DocumentBuilderFactory.newInstance().newDocumentBuilder();
        return parser.parse(new ByteArrayInputStream(svg.getBytes(StandardCharsets.UTF_8)));
    }

    @Test
    void aShuffledTableGivesTheFaultInTheCallersLabels() {
        List<Report<LocalDate>> table = panel(START::plusDays);
        Collections.shuffle(table, new Random(2));
        Review<LocalDate> review = Review.builder().coordinates("heat", "damp").review(table);

        assertTrue(review.isOrdered());
        assertEquals(1, review.suspects().size());
        Suspect<LocalDate> suspect = review.suspects().get(0);
        assertEquals(List.of("s2", 1, FaultKind.OFFSET, START.plusDays(60)),
            List.of(suspect.source(), suspect.coordinate(), suspect.kind(), suspect.first()));
        assertEquals(5, suspect.size(), 0.3);
        assertTrue(review.toString().contains("s2") && review.summary().contains("2025-04-30"), review.summary());

        Episode<LocalDate> episode = review.episodes().stream().filter(one -> one.reports() > 5).findFirst().get();
        assertEquals(List.of("s2", START.plusDays(60), START.plusDays(99), 40L),
            List.of(episode.source(), episode.first(), episode.last(), episode.reports()));

        SourceVerdict worst = review.sources().get(0);
        assertEquals(SOURCES, review.sources().size());
        assertTrue(worst.suspect() && worst.reports() == ROUNDS && !review.sources().get(1).suspect());
        assertEquals(worst.score(), worst.figures().get(1).score());
        assertEquals(0.4, worst.figures().get(1).faultyShare(), 0.03);
        assertEquals(0, worst.figures().get(0).offset(), 0.1);

        for (int t = 0; t < ROUNDS; t++) {
            RoundEstimate<LocalDate> round = review.estimates().get(t);
            assertEquals(START.plusDays(t), round.round());
            assertArrayEquals(new double[] {level(t), 2 * level(t)}, round.estimate(), 0.35);
            assertEquals(0.07, round.standardError()[0], 0.04);
        }
        assertEquals(40, review.faultyValues().size(), 2);
        for (FaultyValue<LocalDate> value : review.faultyValues()) {
            Report<LocalDate> row = table.get(value.row());
            assertEquals(List.of(row.round(), row.source(), row.values()[value.coordinate()]),
                List.of(value.round(), value.source(), value.value()));
        }
    }

    @Test
    void numbersAndTimesAreSortedAndOtherLabelsAreNot() {
        assertEquals(List.of(-1.5, 2, 10L), roundsOf(10L, 2, -1.5, 2L));
        assertEquals(List.of("1.10", "1.1", "9", "1e1"), roundsOf("1e1", "1.10", "9", "1.1"));
        assertEquals(List.of("9", "b", "1"), roundsOf("9", "b", "1"));
        assertEquals(List.of("2024-12-31", "2025-01-02 08:00", "2025-01-02T09:00:00Z"),
            roundsOf("2025-01-02T09:00:00Z", "2025-01-02 08:00", "2024-12-31", "2025-01-02T10:00+01:00"));
        assertEquals(List.of("9:30", "10:00"), roundsOf("10:00", "9:30"));
        assertEquals(List.of("2024-12", "2025-01"), roundsOf("2025-01", "2024-12"));
        Instant noon = Instant.parse("2025-03-01T12:00:00Z");
        List<List<Object>> rising = List.of(List.of(noon, noon.plusNanos(1)), List.of(Year.of(1999), Year.of(2000)),
            List.of(YearMonth.of(1999, 12), YearMonth.of(2000, 1)), List.of(LocalTime.MIDNIGHT, LocalTime.NOON),
            List.of(START.atStartOfDay(), START.atTime(1, 0)), List.of(Duration.ofMillis(-1), Duration.ZERO),
            List.of(noon.atZone(ZoneId.of("Asia/Tokyo")), noon.plusSeconds(1).atZone(ZoneOffset.UTC)),
            List.of(new Date(0), new Date(1)));
        rising.forEach(labels -> assertEquals(labels, roundsOf(labels.get(1), labels.get(0))));
    }

    @Test
    void theLabelsChooseWhetherOrderCountsUnlessTheCallerDoes() {
        Review<String> clips = Review.of(panel(t -> "clip-" + t));
        assertFalse(clips.isOrdered());
        assertEquals(List.of(), clips.episodes());
        assertNull(clips.suspects().get(0).first());
        assertEquals(
            "clip-60", Review.builder().ordered(true).review(panel(t -> "clip-" + t)).suspects().get(0).first());
        assertTrue(Review.of(panel(Integer::toString)).isOrdered());
        assertFalse(Review.builder().ordered(false).review(panel(t -> t)).isOrdered());
    }

    @Test
    void optionsAndWeightsReachTheLibrary() {
        assertEquals(List.of(), Review.builder().tolerance(8).review(panel(t -> t)).suspects());
        var builder = Review.builder().epsilon(0.25).minimum(-360).maximum(720).angles(0).turn(360).signedAngles(true);
        var wind = builder.review(List.of(Report.of(1, "a", 357), Report.of(1, "b", 359), Report.of(1, "c", 1)));
        assertEquals(-1, wind.estimates().get(0).estimate()[0], 0.5);
        assertEquals(List.of("0.25", "-360", "720"),
            Stream.of("epsilon", "minimum", "maximum").map(wind.options()::get).toList());

        List<Report<Integer>> table = new ArrayList<>(panel(t -> t));
        table.replaceAll(
            row -> new Report<>(row.round(), row.source(), row.values(), row.source().equals("s2") ? 0 : 1));
        assertEquals(List.of(), Review.of(table).suspects());
    }

    @Test
    void aBadRowIsNamed() {
        Map<String, Report<Double>> rows = new LinkedHashMap<>();
        rows.put("row 2 has no round", Report.of(Double.NaN, "c", 1));
        rows.put("row 2 has no source", Report.of(1.0, null, 1));
        rows.put("row 2 has a source that holds", Report.of(1.0, "c\0", 1));
        rows.put("row 2 has 2 values, but row 0 has 1", Report.of(1.0, "c", 1, 2));
        rows.put("row 2 is null", null);
        rows.put("source \"a\" reports twice in round 1 (rows 0 and 2)", Report.of(1.0, "a", 3));
        rows.put("row 2 (source \"c\", round 1)", new Report<>(1.0, "c", new double[1], -1));
        rows.forEach((words, row) -> {
            var table = Arrays.asList(Report.of(1.0, "a", 1), Report.of(1.0, "b", 2), row);
            BadRowException refusal = assertThrows(BadRowException.class, () -> Review.of(table));
            assertTrue(refusal.row() == 2 && refusal.getMessage().contains(words), refusal.getMessage());
        });
        var twice = List.of(Report.of(1, "a", 1), Report.of(1, "a", 3));
        assertEquals(2, Review.builder().duplicates(Duplicates.MEAN).review(twice).estimates().get(0).estimate()[0]);
        assertFails(NoDataException.class, "no row", () -> Review.of(List.<Report<Integer>>of()));
        assertThrows(NoDataException.class, () -> Review.of(List.of(Report.of(1, "a", Double.NaN))));
        assertFails(IllegalArgumentException.class, "1 coordinates are named, but a row has 2",
            () -> Review.builder().coordinates("heat").review(panel(t -> t)));
    }

    @Test
    void eachGroupIsAPanelOfItsOwn() {
        List<Report<Integer>> table = panel(t -> t);
        Function<Report<Integer>, String> side = row -> row.source().compareTo("s4") < 0 ? "west" : "east";
        Map<String, Review<Integer>> reviews = Review.builder().reviewGroups(table, side, row -> row);
        assertEquals(List.of("west", "east"), List.copyOf(reviews.keySet()));
        reviews.forEach((group, review) -> {
            Review<Integer> alone = Review.of(table.stream().filter(row -> side.apply(row).equals(group)).toList());
            assertEquals(alone.estimates(), review.estimates());
            assertEquals(alone.sources(), review.sources());
            review.faultyValues().forEach(value -> assertEquals(value.round(), table.get(value.row()).round()));
        });
        assertEquals("s2", reviews.get("west").suspects().get(0).source());

        table.add(table.get(7));
        assertFails(BadRowException.class, "in group \"east\", source \"s7\" reports twice in round 0 (rows 7 and 800)",
            () -> Review.builder().reviewGroups(table, side, row -> row));
        assertFails(BadRowException.class, "row 0 has no group",
            () -> Review.builder().reviewGroups(table, row -> null, row -> row));
    }

    @Test
    void thePlotShowsTheFaultAndKeepsNamesAsText() throws Exception {
        String name = "<b>&%s\u0001";
        List<Report<Integer>> table = new ArrayList<>(panel(t -> t));
        table.replaceAll(row -> Report.of(row.round(), row.source().replace("s2", name), row.values()));
        for (boolean ordered : new boolean[] {true, false}) {
            Review<Integer> review = Review.builder().coordinates("heat", "<damp>").ordered(ordered).review(table);
            var plot = parse(review.toSvg());
            String words = plot.getDocumentElement().getTextContent();
            assertTrue(words.contains("<b>&%s") && words.contains("The estimate of <damp>"), words);
            assertTrue(words.contains(review.suspects().get(0).sentence()), words);
            assertEquals(ordered, plot.getElementsByTagName("rect").getLength() > 1);
            assertFalse(review.toSvg(0).contains("suspects' reports"));
        }
        var sparse = Review.of(List.of(Report.of(1, "a", 5, Double.NaN)));
        assertEquals(1, parse(sparse.toSvg(0)).getElementsByTagName("polyline").getLength());
        assertFalse(sparse.toSvg(1).contains("NaN"));
        assertThrows(IndexOutOfBoundsException.class, () -> sparse.toSvg(2));
    }

    @Test
    void aReviewAndItsOptionsAreSerializable() throws Exception {
        Review<LocalDate> review = reserialized(Review.builder().tolerance(0.5)).review(panel(START::plusDays));
        Review<LocalDate> copy = reserialized(review);
        assertEquals("0.5", copy.options().get("tolerance"));
        assertEquals(review.estimates(), copy.estimates());
        assertEquals(review.suspects(), copy.suspects());
        assertEquals(review.toSvg(), copy.toSvg());
    }
}
