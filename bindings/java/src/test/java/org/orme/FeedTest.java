package org.orme;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.orme.Support.assertFails;
import static org.orme.Support.reserialized;

import java.io.InvalidObjectException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FeedTest {
    static final Instant START = Instant.parse("2025-03-01T00:00:00Z");
    private static final Duration MINUTE = Duration.ofMinutes(1);

    private static Instant minute(int t) { return START.plusSeconds(60L * t); }

    /** Six sources in two rooms for 120 minutes. In the hall, "s2" reads 8 high from minute 50 to minute 79. */
    static List<Reading> readings() {
        var random = new Random(1);
        List<Reading> readings = new ArrayList<>();
        for (int t = 0; t < 120; t++) {
            for (String key : List.of("hall", "Küche 🌡")) {
                for (int s = 0; s < 6; s++) {
                    double fault = key.equals("hall") && s == 2 && t >= 50 && t < 80 ? 8 : 0;
                    double value = 20 + Math.sin(t / 9.0) + 0.2 * random.nextGaussian() + fault;
                    readings.add(Reading.of(key, "s" + s, minute(t).plusSeconds(s), value));
                }
            }
        }
        return readings;
    }

    private static Feed fed(List<Reading> readings) {
        Feed feed = Feed.builder(MINUTE).build();
        assertEquals(List.of(), feed.addAll(readings));
        return feed;
    }

    @Test
    void aFaultIsRaisedAndClearedAndLeavesTheEstimateAlone() {
        try (Feed feed = fed(readings())) {
            feed.flush();
            List<ClosedRound> hall = feed.takeRounds().stream().filter(round -> round.key().equals("hall")).toList();
            assertEquals(120, hall.size());
            for (int t = 0; t < 120; t++) {
                assertEquals(minute(t), hall.get(t).time());
                assertEquals(6, hall.get(t).reports());
                assertEquals(20 + Math.sin(t / 9.0), hall.get(t).estimate()[0], 0.5);
                assertTrue(hall.get(t).standardError()[0] > 0);
            }
            List<Alert> alerts = feed.takeAlerts();
            assertEquals(List.of(AlertChange.RAISED, AlertChange.CLEARED), alerts.stream().map(Alert::change).toList());
            Alert raised = alerts.get(0);
            assertEquals(List.of("hall", "s2", 0, minute(50)),
                List.of(raised.key(), raised.source(), raised.coordinate(), raised.since()));
            assertTrue(raised.time().isBefore(minute(55)) && !raised.sentence().isEmpty());
            assertEquals(8, raised.size(), 1);
            assertEquals(List.of(), feed.takeRounds());
        }
    }

    @Test
    void singleReadingsAndListenersGiveWhatABatchAndTakingGive() {
        List<ClosedRound> rounds = new ArrayList<>();
        List<Alert> alerts = new ArrayList<>();
        try (Feed batch = fed(readings()); Feed single = Feed.builder(MINUTE).build()) {
            Consumer<ClosedRound> listener = rounds::add;
            single.addRoundListener(listener);
            single.addAlertListener(alerts::add);
            readings().forEach(single::add);
            assertEquals(batch.takeRounds(), rounds);
            assertEquals(batch.takeAlerts(), alerts);

            single.removeListener(listener);
            single.flush();
            assertEquals(240, rounds.size() + single.takeRounds().size());
        }
    }

    @Test
    void aBadReadingIsRefusedAloneWithItsCause() {
        try (Feed feed = Feed.builder(MINUTE).dim(2).maxKeys(1).build()) {
            feed.add("hall", "a", minute(0), 1, 2);
            feed.advance(minute(5));
            List<Reading> batch = List.of(Reading.of("hall", "a", minute(5), 1),
                Reading.of("hall", "a", minute(0), 1, 2), Reading.of("hall", "a\uD800", minute(5), 1, 2),
                Reading.of("hall", "a", minute(5), 3, 4), Reading.of("yard", "a", minute(5), 1, 2),
                Reading.of("hall", "b", Instant.MAX, 1, 2), new Reading("hall", "b", minute(5), new double[2], -1));
            List<Refusal> refusals = feed.addAll(batch);
            assertEquals(List.of("0 INVALID", "1 LATE", "2 INVALID", "4 LIMIT", "5 INVALID", "6 INVALID"),
                refusals.stream().map(refusal -> refusal.row() + " " + refusal.cause()).toList());
            refusals.forEach(refusal -> assertSame(batch.get(refusal.row()), refusal.reading()));

            var late = assertThrows(RefusedReadingException.class, () -> feed.add(batch.get(1)));
            assertEquals(Refusal.Cause.LATE, late.refusal().cause());
            feed.flush();
            List<ClosedRound> rounds = feed.takeRounds();
            assertArrayEquals(new double[] {3, 4}, rounds.get(rounds.size() - 1).estimate());
            assertTrue(rounds.get(0).warnings().contains(Warning.FEW_REPORTS));
        }
    }

    @Test
    void silenceAndAWrongClockRaiseAlerts() {
        List<Reading> readings = new ArrayList<>(readings().subList(0, 40 * 12));
        readings.removeIf(one -> one.source().equals("s4") && one.time().isAfter(minute(20)));
        readings.replaceAll(one -> {
            boolean ahead = one.source().equals("s5") && one.time().isAfter(minute(30));
            return Reading.of(one.key(), one.source(), one.time().plus(Duration.ofDays(ahead ? 400 : 0)), one.values());
        });
        try (Feed feed = Feed.builder(MINUTE).silence(Duration.ofMinutes(15)).build()) {
            assertEquals(Set.of(Refusal.Cause.AHEAD),
                feed.addAll(readings).stream().map(Refusal::cause).collect(Collectors.toSet()));
            assertEquals(Set.of("s4 SILENT -1", "s5 CLOCK -1"),
                feed.takeAlerts()
                    .stream()
                    .map(one -> one.source() + " " + one.kind() + " " + one.coordinate())
                    .collect(Collectors.toSet()));
            SourceStatus status = feed.sources("hall").stream().filter(SourceStatus::silent).findFirst().orElseThrow();
            assertEquals(List.of("s4", 20L, minute(19).plusSeconds(4)),
                List.of(status.source(), status.reports(), status.lastTime()));
        }
    }

    @Test
    void keysAndSourcesAreListedAndForgotten() {
        try (Feed feed = fed(readings().subList(0, 70 * 12))) {
            assertEquals(List.of("hall s2"),
                feed.sources()
                    .stream()
                    .filter(SourceStatus::faulty)
                    .map(one -> one.key() + " " + one.source())
                    .toList());
            feed.forget("hall", "s2");
            assertEquals(5, feed.sources("hall").size());
            feed.forget("Küche 🌡");
            assertEquals(1, feed.keyCount());
            assertFails(IllegalArgumentException.class, "cellar", () -> feed.forget("cellar"));
        }
    }

    @Test
    void aFeedGoesOnFromEveryKindOfCopyAsIfItHadNeverStopped(@TempDir Path folder) throws Exception {
        List<Reading> all = readings();
        Path file = folder.resolve("feed.orme");
        try (Feed whole = fed(all); Feed first = fed(all.subList(0, 725))) {
            List<ClosedRound> rounds = whole.takeRounds();
            List<Alert> alerts = whole.takeAlerts();
            first.setNote("725 🌡");
            first.save(file);
            for (Feed copy :
                List.of(first.copy(), Feed.load(file), Feed.load(first.toByteArray()), reserialized(first))) {
                try (copy) {
                    copy.addAll(all.subList(725, all.size()));
                    assertEquals("725 🌡", copy.note());
                    assertEquals(rounds, copy.takeRounds());
                    assertEquals(alerts, copy.takeAlerts());
                }
            }
            assertEquals(rounds, reserialized(rounds));
            assertEquals(alerts, reserialized(alerts));

            byte[] damaged = Support.serialize(first);
            damaged[damaged.length / 2] ^= 1;
            assertThrows(InvalidObjectException.class, () -> Support.deserialize(damaged));
            assertThrows(StateFormatException.class, () -> Estimator.load(file));
            assertThrows(NoSuchFileException.class, () -> Feed.load(folder.resolve("absent")));
        }
    }

    @Test
    void aListenerThatThrowsCostsNoOtherItsRounds() {
        List<ClosedRound> rounds = new ArrayList<>();
        try (Feed feed = Feed.builder(MINUTE).build(); Feed plain = fed(readings())) {
            feed.addRoundListener(round -> feed.flush());
            feed.addRoundListener(round -> assertEquals(6, feed.sources(round.key()).size()));
            feed.addRoundListener(rounds::add);
            List<Reading> batch = new ArrayList<>(readings());
            batch.add(batch.get(0));
            ListenerException failure = assertThrows(ListenerException.class, () -> feed.addAll(batch));
            assertTrue(failure.getCause().getMessage().contains("a listener may read the feed, but not change"));
            assertEquals(Refusal.Cause.LATE, failure.refusals().get(0).cause());
            assertEquals(plain.takeRounds(), rounds);
            assertEquals(rounds.size() - 1, failure.getSuppressed().length);
            assertTrue(feed.toByteArray().length > 0);
        }
    }

    @Test
    void threadsTakeTurnsAndListenersRunOneAtATime() {
        List<ClosedRound> rounds = new ArrayList<>();
        Map<String, List<Reading>> byKey = readings().stream().collect(Collectors.groupingBy(Reading::key));
        try (Feed feed = Feed.builder(MINUTE).build(); Feed plain = fed(readings())) {
            feed.addRoundListener(rounds::add);
            byKey.values().parallelStream().forEach(readings -> readings.forEach(feed::add));
            assertEquals(plain.takeRounds().stream().collect(Collectors.groupingBy(ClosedRound::key)),
                rounds.stream().collect(Collectors.groupingBy(ClosedRound::key)));
        }
    }

    @Test
    void aListenerMayCloseTheFeed() {
        Feed feed = Feed.builder(MINUTE).build();
        feed.addRoundListener(round -> feed.close());
        feed.addAll(readings());
        assertFails(IllegalStateException.class, "the feed is closed", feed::flush);
    }

    @Test
    void theBuilderIsSerializableAndChecksItsOptions() throws Exception {
        var filter = Estimator.builder().method(Method.FILTER).scale(2).tail(Tail.moments(3));
        FeedBuilder builder = Feed.builder(MINUTE).dim(3).epsilon(0.25).tolerance(1).estimator(reserialized(filter));
        try (Feed feed = reserialized(builder).build()) {
            assertEquals(3, feed.dim());
            assertEquals(List.of("filter", "3", "0.25", "1", "true"),
                Stream.of("method", "moments", "epsilon", "tolerance", "health").map(feed.options()::get).toList());
        }
        assertFails(IllegalArgumentException.class, "every is \"0\"", Feed.builder(Duration.ZERO)::build);
        assertFails(IllegalArgumentException.class, "hold is PT-1M", () -> builder.hold(MINUTE.negated()));
        assertFails(IllegalArgumentException.class, "1678 to 2261", () -> builder.origin(Instant.MIN));
        assertFails(IllegalArgumentException.class, "by name", () -> builder.estimator(filter.sources(3)));
    }
}
