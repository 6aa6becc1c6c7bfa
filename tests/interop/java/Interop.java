import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import org.orme.Estimator;
import org.orme.EstimatorBuilder;
import org.orme.Method;
import org.orme.Round;

/** The Java program of the cross-language test. ../README.md states the protocol. */
public final class Interop {
    private static final int SOURCES = 12;
    private static final int HALF = 10;
    private static final String[] STEMS = {"roof", "Müller", "東京", "🌡"};
    static final PrintStream OUT = new PrintStream(System.out, true, StandardCharsets.UTF_8);

    private static long state;

    private Interop() {}

    private static double draw() {
        state = state * 48271 % 2147483647;
        return state / 2147483647.0;
    }

    static String bits(double... values) {
        var line = new StringJoiner(" ");
        for (double value : values) {
            line.add(Double.isNaN(value) ? "nan" : String.format("%016x", Double.doubleToRawLongBits(value)));
        }
        return line.toString();
    }

    private static void print(String label, double[] values) { OUT.println(label + " " + bits(values)); }

    private static Round round(int t, boolean named) {
        double[][] reports = new double[SOURCES][2 + t % 3];
        state = 20231 + 7919 * t;
        for (int s = 0; s < SOURCES; s++) {
            for (int j = 0; j < reports[s].length; j++) {
                double u = draw();
                reports[s][j] = draw() < 0.05 ? Double.NaN : (u - 0.5) + (t + j + (s < 2 ? 3 : 0));
            }
        }
        if (!named) {
            return Round.of(reports);
        }
        Map<String, double[]> rows = new LinkedHashMap<>();
        Map<String, Integer> weights = new HashMap<>();
        IntStream.range(0, SOURCES).map(i -> (5 * i + t) % SOURCES).filter(s -> (s + t) % 7 != 0).forEach(s -> {
            rows.put(STEMS[s % 4] + "-" + s, reports[s]);
            weights.put(STEMS[s % 4] + "-" + s, 1 + s % 3);
        });
        return Round.of(rows).withWeights(weights);
    }

    private static void run(String name, EstimatorBuilder builder, String folder, boolean resume) throws IOException {
        Path file = Path.of(folder, name + ".orme");
        try (Estimator estimator = resume ? Estimator.load(file) : builder.build()) {
            for (int t = 0; t < HALF; t++) {
                print("estimate", estimator.push(round(resume ? HALF + t : t, estimator.hasNamedSources())));
                print("error", estimator.standardError());
                OUT.println("warnings " + estimator.warnings().stream().mapToInt(one -> 1 << one.ordinal()).sum());
            }
            OUT.println("case " + name + " " + estimator.roundCount());
            print("trust", estimator.trust());
            print("weights", estimator.roundWeights());
            if (estimator.hasNamedSources()) {
                OUT.println("names " + String.join(" ", estimator.sourceNames()));
            }
            if (!resume) {
                estimator.save(file);
            }
        }
    }

    public static void main(String[] arguments) throws IOException {
        OUT.printf("locale %.1f%n", 0.5);
        switch (arguments[0]) {
            case "review" -> Tables.review(Path.of(arguments[1]));
            case "feed-start" -> Tables.startFeed(Path.of(arguments[1]), Path.of(arguments[2]));
            case "feed-resume" -> {
                for (String folder : Arrays.copyOfRange(arguments, 2, arguments.length)) {
                    Tables.resumeFeed(Path.of(arguments[1]), Path.of(folder));
                }
        }
        default -> runEstimators(arguments);
    }
}

private static void runEstimators(String[] arguments) throws IOException {
    boolean resume = arguments[0].equals("resume");
    for (String folder : Arrays.copyOfRange(arguments, 1, arguments.length)) {
        run("panel", Estimator.builder().sources(SOURCES).epsilon(0.2).window(16), folder, resume);
        run("filter", Estimator.builder().sources(SOURCES).method(Method.FILTER).epsilon(0.2).scale(0.3), folder,
            resume);
        run("named", Estimator.builder().epsilon(0.25).minimum(-0.25), folder, resume);
    }
}
}
