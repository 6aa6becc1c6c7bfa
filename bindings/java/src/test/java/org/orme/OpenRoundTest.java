package org.orme;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.orme.Support.assertFails;
import static org.orme.Support.named;
import static org.orme.Support.noise;

import java.util.Map;
import org.junit.jupiter.api.Test;

class OpenRoundTest {
    @Test
    void reportsInAnyOrderGiveTheBitsOfOnePush() {
        Map<String, double[]> reports = named(noise(1, 9, 3, 1));
        var builder = Estimator.builder();
        try (var whole = builder.build(); var estimator = builder.build()) {
            OpenRound round = estimator.beginRound(3);
            double[] reused = new double[3];
            for (int s = 8; s > 0; s--) {
                System.arraycopy(reports.get("s" + s), 0, reused, 0, 3);
                round.add("s" + s, reused, 1 + s);
            }
            double[] first = reports.get("s0");
            round.add("s0", new float[] {(float) first[0], (float) first[1], (float) first[2]}, 1);
            assertEquals(9, round.size());
            assertEquals(0, estimator.roundCount());
            assertArrayEquals(whole.push(Round.of(reports).withWeights(1, 2, 3, 4, 5, 6, 7, 8, 9)), round.finish());
            assertFails(IllegalStateException.class, "finished", round::finish);
            assertFails(IllegalStateException.class, "finished", () -> round.add("s9", reused, 1));
        }
    }

    @Test
    void aBadReportIsRefusedAtOnceAndAlone() {
        try (var estimator = Estimator.builder().maximum(9).build()) {
            OpenRound round = estimator.beginRound(2);
            assertThrows(NoDataException.class, round::finish);
            float[] sound = {1, 2};
            round.add("a", sound, 1);
            assertFails(IllegalArgumentException.class, "\"a\" has already", () -> round.add("a", sound, 1));
            assertFails(IllegalArgumentException.class, "has 0 bytes", () -> round.add("", sound, 1));
            assertFails(IllegalArgumentException.class, "the weight NaN", () -> round.add("b", sound, Double.NaN));
            assertFails(IllegalArgumentException.class, "sent 3 values", () -> round.add("b", new float[3], 1));
            assertFails(
                IllegalArgumentException.class, "no usable", () -> round.add("b", new float[] {10, Float.NaN}, 1));
            assertArrayEquals(new double[] {1, 2}, round.finish());
        }
    }
}
