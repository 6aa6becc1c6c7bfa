package org.orme;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.orme.Support.SOUND;
import static org.orme.Support.assertFails;
import static org.orme.Support.assertRefused;
import static org.orme.Support.byName;
import static org.orme.Support.byPosition;
import static org.orme.Support.named;
import static org.orme.Support.noise;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

class NamesTest {
    @Test
    void namesOfAnyScriptComeBackWholeAndAreSavedAsUtf8() throws IOException {
        List<String> names = List.of("Müller", "東京", "🌡", "🌢", " padded ");
        try (var estimator = byName()) {
            estimator.push(Round.of(SOUND).withNames(names));
            assertEquals(names, estimator.sourceNames());
            assertEquals(3, estimator.indexOf("🌢"));
            assertTrue(new String(estimator.toByteArray(), StandardCharsets.UTF_8).contains("🌡"));
        }
    }

    @Test
    void aNameThatCannotCrossWholeIsRefused() {
        try (var estimator = byName()) {
            Function<String, Executable> push = name -> () -> estimator.push(Collections.singletonMap(name, SOUND[0]));
            assertRefused(estimator, "row 0 holds the character U+0000", push.apply("a\0b"));
            assertRefused(estimator, "row 0 holds half of a surrogate pair", push.apply("a" + (char) 0xD83C));
            assertRefused(estimator, "row 0 is null", push.apply(null));
            assertRefused(estimator, "row 0 is empty", push.apply(""));
            assertRefused(estimator, "longer than the limit", push.apply("x".repeat(5000)));
        }
    }

    @Test
    void aNameIsNotCutAtAZero() {
        try (var estimator = byName()) {
            estimator.push(named(SOUND));
            assertEquals(-1, estimator.indexOf("s1\0"));
            assertRefused(estimator, "U+0000", () -> estimator.forget("s1\0"));
        }
    }

    @Test
    void aSourceSentTwiceIsNamed() {
        try (var estimator = byName()) {
            Round round = Round.ofScalars(1, 2, 3);
            assertRefused(estimator, "\"🌡\" reports twice",
                () -> estimator.push(round.withNames(List.of("🌡", "b", "🌡"))));
            assertRefused(estimator, "3 rows, but 1 names", () -> round.withNames(List.of("a")));
            assertRefused(estimator, "has no names", () -> estimator.push(round));
        }
    }

    @Test
    void trustFollowsTheNameThroughShufflesAndAbsences() {
        var random = new Random(5);
        try (var estimator = byName()) {
            for (int round = 0; round < 30; round++) {
                Map<String, double[]> reports = named(noise(round, 20, 3, 2));
                reports.remove("s" + (2 + round % 18));
                List<String> order = new ArrayList<>(reports.keySet());
                Collections.shuffle(order, random);
                estimator.push(Round.of(order.stream().map(reports::get).toArray(double[][] ::new)).withNames(order));
            }
            estimator.trustByName().forEach((name, trust) -> {
                assertEquals(Set.of("s0", "s1").contains(name), trust < 0.5, name);
                assertEquals(trust, estimator.trust()[estimator.indexOf(name)]);
            });
            assertEquals(0.0, estimator.roundWeightsByName().get("s13"));
        }
    }

    @Test
    void aMapKeepsItsOwnOrderOrElseIsSorted() {
        Map<String, float[]> reports = new LinkedHashMap<>();
        List.of("pear", "apple", "quince", "fig").forEach(name -> reports.put(name, new float[] {1}));
        try (var ordered = byName(); var unordered = byName()) {
            ordered.push(Round.ofFloats(reports));
            unordered.push(Round.ofFloats(Map.copyOf(reports)));
            assertEquals(List.of("pear", "apple", "quince", "fig"), ordered.sourceNames());
            assertEquals(List.of("apple", "fig", "pear", "quince"), unordered.sourceNames());
        }
    }

    @Test
    void aForgottenSourceLeavesNoHole() {
        try (var estimator = byName()) {
            estimator.push(named(SOUND));
            estimator.forget("s1");
            assertEquals(List.of("s0", "s2", "s3", "s4"), estimator.sourceNames());
            assertEquals(-1, estimator.indexOf("s1"));
            assertRefused(estimator, "no source is named \"s1\"", () -> estimator.forget("s1"));
        }
    }

    @Test
    void sourcesKnownByPositionHaveNoNames() {
        try (var estimator = byPosition(5)) {
            assertFalse(estimator.hasNamedSources());
            assertFails(IllegalStateException.class, "by position", estimator::sourceNames);
            assertFails(IllegalStateException.class, "by position", estimator::trustByName);
            assertFails(IllegalStateException.class, "by position", () -> estimator.indexOf("a"));
        }
    }
}
