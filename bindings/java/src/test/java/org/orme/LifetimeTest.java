package org.orme;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.orme.Support.SOUND;
import static org.orme.Support.assertFails;
import static org.orme.Support.byName;
import static org.orme.Support.byPosition;
import static org.orme.Support.java;
import static org.orme.Support.noise;

import java.io.IOException;
import java.lang.reflect.Modifier;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The test script gives these a heap that is all resident from the start, so that any growth is native. */
class LifetimeTest {
    private static long processStatus(String field) throws IOException {
        List<String> lines = Files.readAllLines(Path.of("/proc/self/status"));
        String line = lines.stream().filter(text -> text.startsWith(field + ":")).findAny().get();
        return Long.parseLong(line.replaceAll("\\D", ""));
    }

    private static long residentMegabytes() throws IOException { return processStatus("VmRSS") >> 10; }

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
            Map.class, Map.of(), Round.class, Round.of(SOUND), double[][].class, SOUND, float[][].class,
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

    private static Estimator ofTenKilobytes() {
        var estimator = byPosition(5);
        estimator.push(noise(1, 5, 512, 0));
        return estimator;
    }

    @Test
    @Tag("host")
    void closingFreesAtOnce() throws IOException {
        try (var model = ofTenKilobytes()) {
            assertFlat("100,000 closed copies", 100_000, 200, () -> model.copy().close());
        }
    }

    @Test
    @Tag("host")
    void droppedEstimatorsAreFreedByTheProgramsOwnCollections() throws IOException {
        try (var model = ofTenKilobytes()) {
            assertFlat("50,000 dropped copies", 50, 200, () -> {
                IntStream.range(0, 1000).forEach(i -> model.copy());
                System.gc();
            });
        }
    }

    /** Holds hundreds of megabytes in estimators, and then asks for one collection itself. */
    static final class Hoarder {
        public static void main(String[] arguments) {
            List<Estimator> held =
                IntStream.range(0, 30).mapToObj(i -> Estimator.builder().sources(1_000_000).build()).toList();
            System.gc();
            held.forEach(Estimator::close);
        }
    }

    @Test
    @Tag("host")
    void theLibraryNeverAsksForACollection() throws IOException {
        ProcessBuilder hoarder =
            java("-Xlog:gc", "-cp", System.getProperty("java.class.path"), Hoarder.class.getName());
        List<String> log = hoarder.start().inputReader().lines().toList();
        assertEquals(1, log.stream().filter(line -> line.contains("System.gc()")).count(), log.toString());
    }

    @Test
    @Tag("host")
    void fortyCallersShareOneSetOfThreads() throws Exception {
        int callers = 40;
        double[][] reports = noise(1, 32, 20_000, 2);
        var pool = (ThreadPoolExecutor) Executors.newFixedThreadPool(callers);
        try (var estimator = Estimator.builder().sources(32).threads(8).build()) {
            pool.prestartAllCoreThreads();
            long before = processStatus("Threads");
            var everyCaller = new CyclicBarrier(callers);
            Callable<Long> push = () -> {
                everyCaller.await();
                estimator.push(reports);
                return processStatus("Threads");
            };
            long peak = before;
            for (Future<Long> threads : pool.invokeAll(Collections.nCopies(callers, push))) {
                peak = Math.max(peak, threads.get());
            }
            System.out.println("40 callers: the threads rose from " + before + " to " + peak);
            // Seven workers, and a few that the JVM may start for itself. A team for each caller would be 280.
            assertTrue(peak - before <= 7 + Runtime.getRuntime().availableProcessors() + 4);
        } finally {
            pool.shutdown();
        }
    }

    @Test
    @Tag("host")
    void longReportsLeaveMemoryFlat() throws IOException {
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
