package org.orme;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.orme.Support.SOUND;
import static org.orme.Support.assertFails;
import static org.orme.Support.assertRefused;
import static org.orme.Support.byName;
import static org.orme.Support.named;
import static org.orme.Support.noise;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StateTest {
    @Test
    void aLoadOrACopyGoesOnAsIfNothingHadHappened(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("Zustände 🌡.orme");
        try (var original = byName()) {
            for (int round = 0; round < 5; round++) {
                original.push(named(noise(round, 12, 3, 2)));
            }
            original.save(file);
            assertArrayEquals(original.toByteArray(), Files.readAllBytes(file));
            try (var fromFile = Estimator.load(file); var fromBytes = Estimator.load(original.toByteArray());
                 var copy = original.copy()) {
                Map<String, double[]> next = named(noise(9, 12, 3, 2));
                double[] expected = original.push(next);
                for (Estimator other : List.of(fromFile, fromBytes, copy)) {
                    assertEquals(5, other.roundCount());
                    assertArrayEquals(expected, other.push(next));
                    assertEquals(original.trustByName(), other.trustByName());
                }
            }
        }
    }

    @Test
    void theNoteTravelsWithTheState() throws IOException {
        try (var estimator = byName()) {
            assertEquals("", estimator.note());
            estimator.setNote("through 3 März 🌡");
            try (var loaded = Estimator.load(estimator.toByteArray()); var copy = estimator.copy()) {
                assertRefused(estimator, "U+0000", () -> estimator.setNote("a\0b"));
                estimator.setNote("");
                assertEquals(List.of("", "through 3 März 🌡", "through 3 März 🌡"),
                    List.of(estimator.note(), loaded.note(), copy.note()));
            }
        }
    }

    @Test
    void aRejectedRoundLeavesNoTrace() {
        try (var plain = byName(); var troubled = byName()) {
            for (int round = 0; round < 5; round++) {
                Round bad = Round.ofScalars(1, 2, 3).withNames(List.of("new", "s0", "s0"));
                assertThrows(IllegalArgumentException.class, () -> troubled.push(bad));
                Map<String, double[]> reports = named(noise(round, 12, 3, 2));
                assertArrayEquals(plain.push(reports), troubled.push(reports));
            }
            assertEquals(plain.sourceNames(), troubled.sourceNames());
        }
    }

    @Test
    void everyTruncationAndFlippedBitIsAFormatError() {
        try (var estimator = byName()) {
            estimator.push(named(SOUND));
            byte[] state = estimator.toByteArray();
            for (int at = 0; at < state.length; at++) {
                byte[] cut = Arrays.copyOf(state, at);
                byte[] flipped = state.clone();
                flipped[at] ^= (byte) (1 << at % 8);
                assertThrows(StateFormatException.class, () -> Estimator.load(cut));
                assertThrows(StateFormatException.class, () -> Estimator.load(flipped));
            }
        }
    }

    @Test
    void fileErrorsAreIoExceptionsThatNameTheFile(@TempDir Path folder) throws IOException {
        assertFails(NoSuchFileException.class, "absent", () -> Estimator.load(folder.resolve("absent")));
        Path text = Files.writeString(folder.resolve("text"), "no state");
        assertThrows(StateFormatException.class, () -> Estimator.load(text));
        try (var estimator = byName()) {
            assertFails(IOException.class, "nowhere", () -> estimator.save(folder.resolve("nowhere/state")));
        }
    }
}
