package org.orme;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.orme.Support.assertFails;
import static org.orme.Support.noise;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class OptionsTest {
    private static Map<String, String> inForce(EstimatorBuilder builder) {
        try (var estimator = builder.sources(100).build()) {
            return estimator.options();
        }
    }

    @Test
    void everyOptionOfTheLibraryArrivesUnderAGermanLocale() {
        Locale usual = Locale.getDefault();
        Locale.setDefault(Locale.GERMANY);
        Map<String, String> seen = new HashMap<>();
        try {
            seen.putAll(Review.builder().ordered(false).review(List.of(Report.of(1, "a", 1))).options());
            var timed = Feed.builder(Duration.ofMillis(1500)).hold(Duration.ofNanos(1)).late(Duration.ofNanos(2));
            timed.origin(Instant.EPOCH.minusNanos(3)).silence(Duration.ofNanos(4)).expire(Duration.ofNanos(5));
            try (var feed = timed.duplicates(Duplicates.LAST).maxKeys(6000).maxSources(7).build()) {
                seen.putAll(feed.options());
            }
            var adaptive = Estimator.builder().window(100_000).safeguard(false);
            seen.putAll(inForce(adaptive.calibrate(Calibration.NOISE).combine(Combination.REPORTS)));
            seen.putAll(inForce(Estimator.builder().method(Method.BINARY).gamma(0.75)));
            var block = Estimator.builder().method(Method.BLOCK).epsilon(0.125).minimum(-1.5).maximum(1e30).scale(2.5);
            block.tail(Tail.moments(4.5)).horizon(20).minGroup(8).labelNoise(true).directions(12).seed(-1);
            seen.putAll(inForce(block));
            var judged = Estimator.builder().health(true).tolerance(0.5).explain(true);
            Map<String, String> added = inForce(judged.angles(2, 0).turn(6.25).signedAngles(true));
            List.of("health", "tolerance", "explain", "angles", "turn", "signed_angles")
                .forEach(name -> seen.put(name, added.get(name)));
            var points = Tail.points(new double[] {0.5, 4}, new double[] {0.25, 0});
            assertEquals("0.5:0.25,4:0", inForce(block.tail(points)).get("tail"));
        } finally {
            Locale.setDefault(usual);
        }
        assertEquals("{angles=0,2, calibrate=noise, combine=reports, directions=12, duplicates=last, epsilon=0.125, "
                + "every=1500000000, expire=5, explain=true, gamma=0.75, health=true, hold=1, horizon=20, "
                + "label_noise=true, late=2, max_keys=6000, max_sources=7, maximum=1e+30, method=block, min_group=8, "
                + "minimum=-1.5, moments=4.5, ordered=false, origin=-3, safeguard=false, scale=2.5, "
                + "seed=18446744073709551615, signed_angles=true, silence=4, tail=moments, tolerance=0.5, turn=6.25, "
                + "window=100000}",
            new TreeMap<>(seen).toString());
        assertEquals(Native.orme_option_count(), seen.size());
    }

    @ParameterizedTest
    @EnumSource(Method.class)
    void everyMethodEstimatesAndRestarts(Method method) throws IOException {
        var builder = Estimator.builder().sources(1000).method(method);
        double[][] reports = noise(3, 1000, 2, 0);
        if (method == Method.BINARY) {
            Arrays.stream(reports).forEach(row -> Arrays.setAll(row, i -> row[i] > 0 ? 1 : 0));
        } else if (method != Method.DIVERSE) {
            builder.scale(1);
        }
        try (var estimator = builder.build()) {
            assertEquals(method == Method.BINARY ? 0.5 : 0, estimator.push(reports)[1], 0.2);
            try (var loaded = Estimator.load(estimator.toByteArray())) {
                assertArrayEquals(estimator.push(reports), loaded.push(reports));
            }
            if (method.compareTo(Method.FILTER) > 0 && method != Method.DIVERSE) {
                assertFails(UnsupportedOperationException.class, "gives no trust", estimator::trust);
            }
        }
    }

    @Test
    void theSafeguardOverrulesAFarMinorityUnlessItIsOff() {
        // Three of ten sit 8 above the rest, which is more than epsilon allows.
        var builder = Estimator.builder().sources(10);
        try (var guarded = builder.build(); var unguarded = builder.safeguard(false).build()) {
            for (int round = 0; round < 30; round++) {
                guarded.push(noise(round, 10, 50, 3));
                unguarded.push(noise(round, 10, 50, 3));
            }
            assertEquals(0, Arrays.stream(guarded.estimate()).average().orElseThrow(), 0.3);
            assertTrue(guarded.warnings().contains(Warning.EPSILON_EXCEEDED));
            assertTrue(Arrays.stream(unguarded.estimate()).average().orElseThrow() > 0.5);
        }
    }

    @Test
    void theOptionsInForceRebuildTheEstimator() {
        Map<String, String> options =
            inForce(Estimator.builder().method(Method.FILTER).scale(0.1).tail(Tail.moments(2)));
        var again = Estimator.builder();
        options.forEach(again::option);
        assertEquals(options, inForce(again));
    }

    @Test
    void badOptionsAreRefusedInTheLibrarysWords() {
        Map<String, Executable> calls = new LinkedHashMap<>();
        calls.put("epsilon is 0.6, but must be at least 0", Estimator.builder().epsilon(0.6)::build);
        calls.put("epsilon is \"NaN\"", Estimator.builder().epsilon(Double.NaN)::build);
        calls.put("window is \"-1\"", Estimator.builder().window(-1)::build);
        calls.put("did you mean \"epsilon\"", Estimator.builder().option("epsilom", "0.1")::build);
        calls.put("does not use the option gamma", Estimator.builder().gamma(0.5)::build);
        calls.put("needs the option scale", Estimator.builder().method(Method.FILTER)::build);
        calls.put("the limit is", Estimator.builder().sources(Integer.MAX_VALUE)::build);
        calls.put("sources is 0", () -> Estimator.builder().sources(0));
        calls.put("1 distances, but 2 chances", () -> Tail.points(new double[1], new double[2]));
        calls.forEach((words, call) -> assertFails(IllegalArgumentException.class, words, call));
    }

    @Test
    void theWarningsAreThoseOfTheLibrary() {
        Library.load();
        for (int shift = 0; shift < Integer.SIZE; shift++) {
            String name = Native.orme_warning_name(1 << shift);
            assertEquals(name == null ? Set.of() : Set.of(Warning.valueOf(name)), Warning.of(1 << shift));
        }
        assertTrue(Warning.FEW_REPORTS.description().contains("three"));
    }
}
