package org.orme;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.orme.Support.assertFails;
import static org.orme.Support.named;
import static org.orme.Support.noise;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CalibrationTest {
    /** Source s0 reads 1 high in the second coordinate, and s1 is twice as noisy as the others. */
    private static Estimator afterUnevenRounds(Calibration calibration) {
        var estimator = Estimator.builder().calibrate(calibration).build();
        // Neighbouring seeds would give alike first values.
        for (long seed : new Random(1).longs(300).toArray()) {
            double[][] reports = noise(seed, 10, 3, 0);
            reports[0][1] += 1;
            Arrays.setAll(reports[1], i -> 2 * reports[1][i]);
            estimator.push(named(reports));
        }
        return estimator;
    }

    @Test
    void offsetsAndNoiseComeBySourceAndCoordinate() {
        try (var estimator = afterUnevenRounds(Calibration.BOTH)) {
            double[][] offsets = estimator.sourceOffsets();
            assertEquals(10, offsets.length);
            assertArrayEquals(new double[] {0, 0.9, 0}, offsets[0], 0.25);
            assertArrayEquals(new double[] {0, -0.1, 0}, offsets[9], 0.25);
            assertArrayEquals(offsets[3], estimator.sourceOffsetsByName().get("s3"));
            assertEquals(2, estimator.sourceNoiseByName().get("s1"), 0.4);
            assertEquals(1, estimator.sourceNoise()[9], 0.25);
        }
    }

    @Test
    void eachResultNeedsItsOptionAndARound() {
        var both = Estimator.builder().calibrate(Calibration.BOTH);
        try (var offset = afterUnevenRounds(Calibration.OFFSET); var noise = afterUnevenRounds(Calibration.NOISE);
             var fresh = both.build()) {
            assertFails(UnsupportedOperationException.class, "calibrate", offset::sourceNoise);
            assertFails(UnsupportedOperationException.class, "calibrate", noise::sourceOffsets);
            assertThrows(NoDataException.class, fresh::sourceOffsets);
        }
        assertFails(IllegalArgumentException.class, "cannot go with", both.combine(Combination.REPORTS)::build);
    }

    @Test
    void withWholeReportsTheRoundWeightsReproduceTheEstimate() {
        try (var estimator = Estimator.builder().sources(10).combine(Combination.REPORTS).build()) {
            double[][] reports = noise(1, 10, 3, 1);
            reports[5][2] = 50;
            double[] estimate = estimator.push(reports);
            double[] weights = estimator.roundWeights();
            double[] weighted = new double[3];
            Arrays.setAll(
                weighted, column -> IntStream.range(0, 10).mapToDouble(i -> weights[i] * reports[i][column]).sum());
            assertArrayEquals(weighted, estimate, 1e-9);
            assertEquals(0, estimate[2], 1.5);
        }
    }
}
