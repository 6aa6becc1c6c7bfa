import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import org.orme.Estimator;
import org.orme.EstimatorBuilder;
import org.orme.Library;
import org.orme.Method;
import org.orme.NoDataException;
import org.orme.Round;
import org.orme.StateFormatException;
import org.orme.Tail;
import org.orme.Warning;

/**
 * A client of orme 1.0 that uses its whole public surface. It is never edited: every later release must compile and run
 * it. It checks only what is promised, so that results may improve.
 */
public final class FrozenClient {
    private FrozenClient() {}

    private static void check(boolean holds, String what) {
        if (!holds) {
            throw new AssertionError(what);
        }
    }

    private static void nearTwo(double[] estimate) {
        check(estimate.length == 1 && Math.abs(estimate[0] - 2) < 0.5, "the estimate is near 2");
    }

    private static void fails(Class<? extends Exception> type, Callable<?> call) {
        try {
            call.call();
        } catch (Exception failure) {
            check(type.isInstance(failure), failure + " is a " + type);
            return;
        }
        check(false, "the call throws " + type);
    }

    private static void byPosition() {
        double[][] doubles = {{1}, {2}, {3}};
        float[][] floats = {{1}, {2}, {3}};
        int[][] integers = {{1}, {2}, {3}};
        DoubleBuffer doubleBuffer = DoubleBuffer.wrap(new double[] {1, 2, 3});
        FloatBuffer floatBuffer = ByteBuffer.allocateDirect(12).order(ByteOrder.nativeOrder()).asFloatBuffer();
        floatBuffer.put(new float[] {1, 2, 3}).flip();
        EstimatorBuilder builder = Estimator.builder().sources(3).method(Method.ADAPTIVE).epsilon(0.2).threads(1);
        try (Estimator estimator = builder.window(32).minimum(-9).maximum(9).build()) {
            fails(NoDataException.class, estimator::estimate);
            fails(IllegalArgumentException.class, () -> estimator.push(new double[2][1]));
            estimator.setThreads(2);
            nearTwo(estimator.push(doubles));
            nearTwo(estimator.push(floats));
            nearTwo(estimator.push(integers));
            nearTwo(estimator.push(doubleBuffer, 1));
            nearTwo(estimator.push(floatBuffer, 1));
            for (Round round :
                List.of(Round.of(doubles), Round.of(floats), Round.of(integers), Round.of(doubleBuffer, 1),
                    Round.of(floatBuffer, 1), Round.ofScalars(1, 2, 3).withWeights(1, 2, 1))) {
                nearTwo(estimator.push(round));
            }
            double[] reused = new double[1];
            estimator.pushInto(Round.of(doubles), reused);
            nearTwo(reused);
            nearTwo(estimator.estimate());
            float[] narrow = estimator.estimateAsFloats();
            double[] error = estimator.standardError();
            double[] trust = estimator.trust();
            double[] weights = estimator.roundWeights();
            long[] counts = estimator.reportCounts();
            long rounds = estimator.roundCount();
            int cells = estimator.sourceCount() * estimator.dim();
            check(narrow.length == 1 && error[0] > 0 && trust[1] > 0 && weights[1] > 0, "results");
            check(counts[0] == 12 && rounds == 12 && cells == 3 && !estimator.hasNamedSources(), "counts");
            Map<String, String> options = estimator.options();
            check(options.get("window").equals("32"), "options");
        }
    }

    private static void byName() throws IOException {
        Estimator estimator = Estimator.builder().option("epsilon", "0.2").build();
        Map<String, double[]> doubles = Map.of("a", new double[] {1}, "b", new double[] {3});
        nearTwo(estimator.push(doubles));
        nearTwo(estimator.push(Round.of(doubles).withWeights(Map.of("a", 1, "b", 1))));
        nearTwo(estimator.push(Round.ofFloats(Map.of("a", new float[] {2}))));
        nearTwo(estimator.push(Round.ofScalars(Map.of("b", 2.0))));
        nearTwo(estimator.push(Round.ofScalars(1, 3).withNames(List.of("b", "c"))));
        Set<Warning> warnings = estimator.warnings();
        check(warnings.contains(Warning.FEW_REPORTS), "warnings");
        estimator.forget("a");
        List<String> names = estimator.sourceNames();
        Map<String, Double> trust = estimator.trustByName();
        Map<String, Double> weights = estimator.roundWeightsByName();
        check(names.equals(List.of("b", "c")) && estimator.indexOf("c") == 1 && estimator.indexOf("a") == -1, "names");
        check(trust.get("b") > 0 && weights.get("c") > 0, "results by name");

        Path file = Files.createTempFile("frozen", ".orme");
        estimator.save(file);
        byte[] state = estimator.toByteArray();
        try (Estimator copy = estimator.copy(); Estimator saved = Estimator.load(file);
             Estimator sent = Estimator.load(state)) {
            check(copy.roundCount() + saved.roundCount() + sent.roundCount() == 15, "state");
        }
        Files.delete(file);
        fails(NoSuchFileException.class, () -> Estimator.load(file));
        fails(StateFormatException.class, () -> Estimator.load(new byte[3]));
        estimator.close();
        fails(IllegalStateException.class, estimator::trust);
    }

    private static void otherMethods() {
        Tail points = Tail.points(new double[] {1, 4}, new double[] {0.5, 0});
        check(!points.equals(Tail.subgaussian()) && Tail.moments(4).equals(Tail.moments(4)), "tails");
        for (EstimatorBuilder builder :
            List.of(Estimator.builder().method(Method.FILTER).scale(1).tail(Tail.moments(4)),
                Estimator.builder().method(Method.BINARY).gamma(0.9).minGroup(1).labelNoise(false).seed(7),
                Estimator.builder().method(Method.GAUSSIAN).scale(1),
                Estimator.builder().method(Method.NONPARAMETRIC).scale(1).tail(points).horizon(10),
                Estimator.builder().method(Method.BLOCK).scale(1).tail(Tail.subgaussian()).directions(8))) {
            try (Estimator estimator = builder.sources(4).build()) {
                check(Math.abs(estimator.push(Round.ofScalars(0, 1, 0, 1))[0] - 0.5) < 1, "each method estimates");
            }
        }
    }

    public static void main(String[] arguments) throws IOException {
        check(!Library.version().isEmpty() && !Library.instructionSet().isEmpty(), "the library");
        for (Warning warning : List.of(Warning.EPSILON_EXCEEDED, Warning.FEW_REPORTS, Warning.EMPTY_COORDINATE,
                 Warning.INVALID_VALUE, Warning.GROUPS_EXHAUSTED, Warning.VALUES_CUT)) {
            check(!warning.description().isEmpty(), "each warning has words");
        }
        byPosition();
        byName();
        otherMethods();
        System.out.println("The frozen Java client passed.");
    }
}
