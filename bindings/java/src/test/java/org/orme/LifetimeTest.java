package org.orme;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.orme.Support.HONEST;
import static org.orme.Support.assertFails;
import static org.orme.Support.byName;
import static org.orme.Support.byPosition;
import static org.orme.Support.noise;

import java.io.IOException;
import java.lang.reflect.Modifier;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The test script gives these a heap that is all resident from the start, so that any growth is native. */
class LifetimeTest {
    private static long residentMegabytes() throws IOException {
        String line = Files.readAllLines(Path.of("/proc/self/status"))
                          .stream()
                          .filter(text -> text.startsWith("VmRSS"))
                          .findAny()
                          .get();
        return Long.parseLong(line.replaceAll("\\D", "")) >> 10;
    }

    private static void assertFlat(String what, int steps, long megabytes, Runnable step) throws IOException {
        long start = residentMegabytes();
        long peak = start;
        for (int i = 1; i <= steps; i++) {
            step.run();
            if (i % (steps / 50) == 0) {
                peak = Math.max(peak, residentMegabytes());
            }
        }
        System.out.println(what + ": resident memory rose by at most " + (peak - start) + " MB");
        assertTrue(peak - start < megabytes);
    }

    @Test
    void everyUseAfterCloseThrows() throws ReflectiveOperationException {
        var estimator = byName();
        estimator.close();
        estimator.close();
        Map<Class<?>, Object> samples = new HashMap<>(Map.of(int.class, 1, String.class, "a", Path.class, Path.of("a"),
            Map.class, Map.of(), Round.class, Round.of(HONEST), double[][].class, HONEST, float[][].class,
            new float[1][1], int[][].class, new int[1][1], DoubleBuffer.class, DoubleBuffer.allocate(1),
            FloatBuffer.class, FloatBuffer.allocate(1)));
        samples.put(double[].class, new double[2]);
        for (var method : Estimator.class.getDeclaredMethods()) {
            if (method.getModifiers() == Modifier.PUBLIC && !method.getName().equals("close")) {
                Object[] arguments = Arrays.stream(method.getParameterTypes()).map(samples::get).toArray();
                Throwable cause = assertThrows(Exception.class, () -> method.invoke(estimator, arguments)).getCause();
                assertEquals(
                    "java.lang.IllegalStateException: the estimator is closed", cause.toString(), method.toString());
            }
        }
    }

    @Test
    void closingDuringPushesOnOtherThreadsIsSafe() throws Exception {
        ExecutorService pool = Executors.newFixedThreadPool(3);
        double[][] reports = noise(1, 20, 200, 2);
        for (int trial = 0; trial < 20; trial++) {
            var estimator = byPosition(20);
            var busy = new CountDownLatch(6);
            Callable<Object> pushes = () -> assertThrows(IllegalStateException.class, () -> {
                while (estimator.push(reports).length == 200) {
                    busy.countDown();
                }
            });
            List<Future<Object>> workers = List.of(pool.submit(pushes), pool.submit(pushes), pool.submit(pushes));
            busy.await();
            estimator.close();
            for (Future<Object> worker : workers) {
                worker.get();
            }
        }
        pool.shutdown();
    }

    @Test
    void eachThreadGetsItsOwnError() {
        IntStream.range(1, 2000).parallel().forEach(n -> {
            assertFails(IllegalArgumentException.class, "\"-" + n + "\"", Estimator.builder().window(-n)::build);
        });
    }

    @Test
    void aHundredThousandDroppedEstimatorsLeaveMemoryFlat() throws IOException {
        // Each holds over 10 kB, so together they would pass 1,000 MB.
        FloatBuffer round = ByteBuffer.allocateDirect(4 * 5 * 512).order(ByteOrder.nativeOrder()).asFloatBuffer();
        new Random(1).doubles(round.capacity()).forEach(value -> round.put((float) value));
        try (var model = byPosition(5)) {
            model.push(round.flip(), 512);
            assertFlat("100,000 dropped copies", 100_000, 200, model::copy);
        }
        assertFlat("100,000 dropped estimators", 100_000, 200, () -> byPosition(5).push(HONEST));
    }

    @Test
    void wideRoundsLeaveMemoryFlat() throws IOException {
        float[][] reports = new float[10][1_000_000];
        var random = new Random(1);
        for (int i = 0; i < 10_000_000; i++) {
            reports[i % 10][i / 10] = random.nextFloat();
        }
        try (var estimator = byPosition(10)) {
            IntStream.range(0, 3).forEach(round -> estimator.push(reports));
            assertFlat("50 rounds of 40 MB", 50, 100, () -> estimator.push(reports));
        }
    }
}
