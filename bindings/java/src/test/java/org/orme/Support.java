package org.orme;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.function.Executable;

/** What the tests share. */
final class Support {
    static final String JAR = System.getProperty("test.jar");
    static final double[][] SOUND = {{1, 2}, {1.2, 2.1}, {0.8, 1.9}, {1.1, 1.8}, {0.9, 2.2}};

    private Support() {}

    static Estimator byPosition(int sources) { return Estimator.builder().sources(sources).epsilon(0.2).build(); }

    static Estimator byName() { return Estimator.builder().epsilon(0.2).build(); }

    /** Normal values that floats hold exactly. The first `liars` rows are far off. */
    static double[][] noise(long seed, int rows, int dim, int liars) {
        var random = new Random(seed);
        double[][] reports = new double[rows][dim];
        for (int i = 0; i < rows * dim; i++) {
            reports[i / dim][i % dim] = (float) (random.nextGaussian() + (i / dim < liars ? 8 : 0));
        }
        return reports;
    }

    static Map<String, double[]> named(double[][] rows) {
        Map<String, double[]> reports = new LinkedHashMap<>();
        for (double[] row : rows) {
            reports.put("s" + reports.size(), row);
        }
        return reports;
    }

    static void assertFails(Class<? extends Throwable> type, String words, Executable call) {
        String message = assertThrows(type, call).getMessage();
        assertTrue(message.contains(words), message);
    }

    /** The push is refused in these words, and changes nothing. */
    static void assertRefused(Estimator estimator, String words, Executable push) {
        byte[] before = estimator.toByteArray();
        assertFails(IllegalArgumentException.class, words, push);
        assertArrayEquals(before, estimator.toByteArray());
    }

    static byte[] serialize(Object object) throws IOException {
        var bytes = new ByteArrayOutputStream();
        try (var out = new ObjectOutputStream(bytes)) {
            out.writeObject(object);
        }
        return bytes.toByteArray();
    }

    static Object deserialize(byte[] bytes) throws IOException, ClassNotFoundException {
        return new ObjectInputStream(new ByteArrayInputStream(bytes)).readObject();
    }

    @SuppressWarnings("unchecked")
    static <T> T reserialized(T object) throws IOException, ClassNotFoundException {
        return (T) deserialize(serialize(object));
    }

    static ProcessBuilder java(String... arguments) {
        List<String> command = new ArrayList<>(List.of(arguments));
        command.add(0, Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.add(1, "-XX:TieredStopAtLevel=1");
        return new ProcessBuilder(command);
    }
}
