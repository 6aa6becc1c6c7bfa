package org.orme;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.orme.Support.SOUND;
import static org.orme.Support.assertFails;
import static org.orme.Support.assertRefused;
import static org.orme.Support.byName;
import static org.orme.Support.byPosition;
import static org.orme.Support.java;
import static org.orme.Support.named;
import static org.orme.Support.noise;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PushTest {
    private static final int ROWS = 9;
    private static final int DIM = 7;

    private static float[][] floats(double[][] rows) {
        float[][] narrow = new float[rows.length][DIM];
        for (int i = 0; i < rows.length * DIM; i++) {
            narrow[i / DIM][i % DIM] = (float) rows[i / DIM][i % DIM];
        }
        return narrow;
    }

    private static double[] stream(Function<double[][], Round> layout) {
        try (var estimator = byPosition(ROWS)) {
            for (int round = 0; round < 4; round++) {
                estimator.push(layout.apply(noise(round, ROWS, DIM, 1)));
            }
            return estimator.estimate();
        }
    }

    @Test
    void floatsGiveTheEstimateOfDoubles() {
        assertArrayEquals(stream(Round::of), stream(rows -> Round.of(floats(rows))), 1e-5);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 4, 8})
    void everyKindOfBufferGivesTheBitsOfArrays(int offset) {
        for (ByteOrder order : List.of(ByteOrder.LITTLE_ENDIAN, ByteOrder.BIG_ENDIAN)) {
            for (ByteBuffer bytes : List.of(ByteBuffer.allocateDirect(1024), ByteBuffer.allocate(1024))) {
                bytes.order(order).position(offset);
                assertArrayEquals(stream(Round::of), stream(rows -> {
                    DoubleBuffer buffer = bytes.asDoubleBuffer().put(99);
                    Arrays.stream(rows).forEach(buffer::put);
                    return Round.of(buffer.flip().position(1).asReadOnlyBuffer(), DIM);
                }));
                assertArrayEquals(stream(rows -> Round.of(floats(rows))), stream(rows -> {
                    FloatBuffer buffer = bytes.asFloatBuffer().put(99);
                    Arrays.stream(floats(rows)).forEach(buffer::put);
                    return Round.of(buffer.flip().position(1), DIM);
                }));
            }
        }
    }

    @Test
    void aDirectBufferIsNeitherCopiedNorMoved() {
        var thread = (com.sun.management.ThreadMXBean) java.lang.management.ManagementFactory.getThreadMXBean();
        FloatBuffer buffer = ByteBuffer.allocateDirect(1 << 22).order(ByteOrder.nativeOrder()).asFloatBuffer();
        try (var estimator = byPosition(64)) {
            estimator.push(buffer, 1 << 14);
            long before = thread.getCurrentThreadAllocatedBytes();
            estimator.push(buffer, 1 << 14);
            assertTrue(thread.getCurrentThreadAllocatedBytes() - before < 1 << 18);
        }
        assertEquals(1 << 20, buffer.remaining());
    }

    @Test
    void pushIntoFillsAnArrayOfTheRightLengthOnly() {
        try (var estimator = byPosition(5); var twin = byPosition(5)) {
            double[] estimate = new double[2];
            estimator.pushInto(Round.of(SOUND), estimate);
            assertArrayEquals(twin.push(SOUND), estimate);
            assertRefused(estimator, "room for 3 values", () -> estimator.pushInto(Round.of(SOUND), new double[3]));
        }
    }

    @Test
    void integersKeepEveryDigit() {
        try (var estimator = byPosition(2)) {
            assertArrayEquals(new double[] {2000000001.5}, estimator.push(new int[][] {{2000000001}, {2000000002}}));
        }
    }

    @Test
    void aWildSourceIsOutvotedAndLosesItsSay() {
        try (var estimator = byPosition(5)) {
            assertEquals(21.5, estimator.push(Round.ofScalars(20, 21, 23, 22, 400))[0], 1.5);
            assertEquals(1, Arrays.stream(estimator.roundWeights()).sum(), 1e-9);
            assertTrue(estimator.roundWeights()[4] < 0.1);
            assertEquals((float) estimator.estimate()[0], estimator.estimateAsFloats()[0]);
            assertTrue(estimator.standardError()[0] > 0);
        }
    }

    @Test
    void nonFiniteValuesAreMissing() {
        double[][] reports = Arrays.copyOf(SOUND, 6);
        reports[5] = new double[] {Double.NaN, Double.POSITIVE_INFINITY};
        try (var estimator = byPosition(6)) {
            assertArrayEquals(new double[] {1, 2}, estimator.push(reports), 1e-6);
            assertEquals(Set.of(Warning.INVALID_VALUE), estimator.warnings());
            assertArrayEquals(new long[] {1, 1, 1, 1, 1, 0}, estimator.reportCounts());
        }
    }

    @Test
    void aCoordinateThatNobodyReportsIsNanWithAWarning() {
        try (var estimator = byPosition(2)) {
            assertArrayEquals(
                new double[] {4, Double.NaN}, estimator.push(new double[][] {{3, Double.NaN}, {5, Double.NaN}}));
            assertTrue(estimator.warnings().containsAll(Set.of(Warning.EMPTY_COORDINATE, Warning.FEW_REPORTS)));
        }
    }

    @Test
    void theLengthOfARowMayChange() {
        try (var estimator = byPosition(5)) {
            for (int dim : new int[] {3, 100, 1}) {
                assertEquals(dim, estimator.push(noise(dim, 5, dim, 0)).length);
                assertEquals(dim, estimator.dim());
            }
            assertEquals(3, estimator.roundCount());
        }
    }

    @Test
    void weightsGiveTheWeightedMeanAtEpsilonZero() {
        try (var panel = Estimator.builder().sources(3).epsilon(0).build();
             var named = Estimator.builder().epsilon(0).build()) {
            assertEquals(11.25, panel.push(Round.ofScalars(10, 11, 12).withWeights(1, 1, 2))[0], 1e-12);
            Round round = Round.ofScalars(Map.of("a", 10, "b", 11, "c", 12));
            assertEquals(11.25, named.push(round.withWeights(Map.of("c", 2, "b", 1, "a", 1, "away", 9)))[0], 1e-12);
        }
    }

    @Test
    void badWeightsAreRefused() {
        try (var estimator = byName()) {
            Round round = Round.of(named(SOUND));
            assertRefused(estimator, "\"s1\") has weight -1", () -> estimator.push(round.withWeights(1, -1, 1, 1, 1)));
            assertRefused(
                estimator, "\"s0\") has weight", () -> estimator.push(round.withWeights(Double.NaN, 1, 1, 1, 1)));
            assertRefused(estimator, "5 rows, but 2 weights", () -> round.withWeights(1, 1));
            assertRefused(estimator, "\"s1\") has no weight", () -> round.withWeights(Map.of("s0", 1)));
            assertRefused(estimator, "has no names", () -> Round.of(SOUND).withWeights(Map.of("s0", 1)));
            assertThrows(NoDataException.class, () -> estimator.push(round.withWeights(new double[5])));
            assertEquals(0, estimator.sourceCount());
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 2, 4})
    void aRowOfTheWrongLengthIsBlamedByName(int odd) {
        try (var estimator = byName()) {
            estimator.push(named(SOUND));
            for (double[] row : new double[][] {{}, {1}, {1, 2, 3}, null}) {
                Map<String, double[]> reports = named(SOUND);
                reports.put("s" + odd, row);
                String size = row == null ? null : row.length + (row.length == 1 ? " value" : " values");
                String fault = row == null ? "is null" : "has " + size + ", but this round has 2";
                assertRefused(
                    estimator, "row " + odd + " (source \"s" + odd + "\") " + fault, () -> estimator.push(reports));
            }
        }
    }

    @Test
    void aRefusalGivesTheRowToLeaveOut() {
        try (var estimator = byName()) {
            ToIntFunction<Round> blamed =
                round -> assertThrows(BadRowException.class, () -> estimator.push(round)).row();
            List<String> names = List.of("a", "b", "c");
            Round three = Round.ofScalars(1, 2, 3);
            assertEquals(0, blamed.applyAsInt(Round.of(new double[][] {{1}, {1, 2}, {1, 2}}).withNames(names)));
            assertEquals(1, blamed.applyAsInt(Round.of(new double[][] {{1}, null, {1}}).withNames(names)));
            assertEquals(2, blamed.applyAsInt(three.withNames(List.of("row 7", "b", "row 7"))));
            assertEquals(1, blamed.applyAsInt(three.withNames(List.of("a", "", "c"))));
            assertEquals(2, blamed.applyAsInt(three.withNames(List.of("a", "b", "c\0"))));
            assertEquals(1, blamed.applyAsInt(three.withNames(names).withWeights(1, -1, 1)));
            // No row is to blame here, though one was in the call before.
            assertEquals(
                IllegalArgumentException.class, assertThrows(Exception.class, () -> estimator.push(three)).getClass());

            Round fromMap = Round.of(Map.of("c", SOUND[0], "a", SOUND[1], "b", new double[1]));
            assertEquals("b", fromMap.names().get(blamed.applyAsInt(fromMap)));
        }
    }

    @Test
    void aRoundOfTheWrongShapeIsRefused() {
        try (var estimator = byPosition(3)) {
            assertRefused(estimator, "5 rows, but the estimator has 3", () -> estimator.push(SOUND));
            assertRefused(estimator, "0 rows, but the estimator has 3", () -> estimator.push(new float[0][]));
            assertRefused(estimator, "row 1 has 2 values", () -> estimator.push(new float[][] {{1}, {1, 2}, {1}}));
            assertRefused(estimator, "row 2 is null", () -> estimator.push(new int[][] {{1}, {1}, null}));
            assertRefused(estimator, "no whole number of rows", () -> estimator.push(DoubleBuffer.allocate(7), 2));
            assertRefused(estimator, "dim is 0", () -> estimator.push(FloatBuffer.allocate(6), 0));
            assertRefused(estimator, "dim is -2", () -> estimator.push(FloatBuffer.allocate(6), -2));
            assertRefused(estimator, "by position", () -> estimator.push(named(noise(0, 3, 1, 0))));
            assertThrows(NullPointerException.class, () -> estimator.push((double[][]) null));
        }
    }

    @Test
    void anEmptyRoundAndAnEarlyResultHaveNoData() {
        try (var estimator = byName()) {
            assertThrows(NoDataException.class, () -> estimator.push(Map.of()));
            assertThrows(NoDataException.class, () -> estimator.push(Map.of("a", new double[0])));
            assertFails(NoDataException.class, "no round has been pushed", estimator::estimate);
            assertThrows(NoDataException.class, estimator::standardError);
            assertThrows(NoDataException.class, estimator::roundWeights);
            assertEquals(Map.of(), estimator.trustByName());
        }
    }

    @Test
    void anyThreadCountGivesTheSameBits() {
        double[][] reports = noise(1, 16, 50_000, 2);
        try (var one = Estimator.builder().sources(16).threads(1).build(); var three = one.copy()) {
            three.setThreads(3);
            assertArrayEquals(one.push(reports), three.push(reports));
            assertFails(IllegalArgumentException.class, "threads is -1", () -> one.setThreads(-1));
        }
    }
}
