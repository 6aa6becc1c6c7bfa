import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.orme.Feed;
import org.orme.Reading;
import org.orme.Report;
import org.orme.Review;

/** Writes a fleet's readings, and checks what Spark made of them against this one process, which has no Spark. */
public final class Fleet {
    private static final int SITES = 12;
    private static final int SENSORS = 6;
    private static final int MINUTES = 120;
    private static final Instant START = Instant.parse("2025-03-01T00:00:00Z");
    // The second file begins in the middle of a round, and of the faults.
    private static final int CUT = 70 * SITES * SENSORS + 3;
    private static final String NO_TIME = "site-0,sensor-0,,1.5";
    private static final Pattern FIELD = Pattern.compile("\"(\\w+)\":(?:\"((?:[^\"\\\\]|\\\\.)*)\"|([^,}]+))");

    private Fleet() {}

    public static void main(String[] arguments) throws IOException {
        switch (arguments[0]) {
            case "write" -> write(Files.createDirectory(Path.of("history")));
            case "check-review" -> compare(reviewed(), Path.of(arguments[1]), "suspect site-3 sensor-2");
            case "check-feed" -> compare(fed(), Path.of(arguments[1]), "cleared site-3 sensor-2");
            default -> throw new IllegalArgumentException("there is no command " + arguments[0]);
        }
    }

    /** In order of time and sensor. At every third site, one sensor reads high from minute 50 to minute 89. */
    private static List<Reading> readings() {
        var random = new Random(1);
        List<Reading> readings = new ArrayList<>();
        for (int t = 0; t < MINUTES; t++) {
            for (int site = 0; site < SITES; site++) {
                for (int s = 0; s < SENSORS; s++) {
                    double fault = site % 3 == 0 && s == 2 && t >= 50 && t < 90 ? 6 :
                0;
                double value = site + 3 * StrictMath.sin(t / 9.0) + 0.2 * random.nextGaussian() + fault;
                value = random.nextInt(50) == 0 ? Double.NaN : value;
                readings.add(Reading.of("site-" + site, "sensor-" + s, START.plusSeconds(60L * t), value));
        }
    }
}
return readings;
}

private static void write(Path folder) throws IOException {
    List<Reading> all = readings();
    List<List<Reading>> parts = List.of(all.subList(0, CUT), all.subList(CUT, all.size()));
    for (int part = 0; part < parts.size(); part++) {
        List<String> lines = new ArrayList<>(part == 0 ? List.of(NO_TIME) : List.of());
        for (Reading reading : parts.get(part)) {
            String value = Double.isNaN(reading.values()[0]) ? "" : Double.toString(reading.values()[0]);
            lines.add(String.join(",", reading.key(), reading.source(), reading.time().toString(), value));
        }
        Collections.shuffle(lines, new Random(part));
        lines.add(0, "site,sensor,time,value");
        Files.write(folder.resolve(part + ".csv"), lines);
    }
}

private static List<String> reviewed() {
    List<String> lines = new ArrayList<>();
    Function<Reading, Report<Instant>> report = one -> Report.of(one.time(), one.source(), one.values());
    Review.builder().reviewGroups(readings(), Reading::key, report).forEach((site, review) -> {
        for (var round : review.estimates()) {
            lines.add(line("estimate", site, null, round.round(), round.estimate()[0], null));
        }
        for (var one : review.suspects()) {
            lines.add(line("suspect", site, one.source(), one.first(), one.score(), one.sentence()));
        }
    });
    return lines;
}

private static List<String> fed() {
    List<String> lines = new ArrayList<>();
    try (Feed feed = Feed.builder(Duration.ofMinutes(1)).build()) {
        feed.addRoundListener(one -> lines.add(line("estimate", one.key(), null, one.time(), one.estimate()[0], null)));
        feed.addAlertListener(one -> {
            String type = one.change().name().toLowerCase(Locale.ROOT);
            lines.add(line(type, one.key(), one.source(), one.time(), one.size(), one.sentence()));
        });
        readings().forEach(feed::add);
    }
    return lines;
}

/** Spark's results, which are flat JSON objects in a folder for each type. */
private static List<String> written(Path folder) throws IOException {
    List<String> lines = new ArrayList<>();
    try (Stream<Path> files = Files.walk(folder)) {
        for (Path file : files.filter(path -> path.toString().endsWith(".json")).toList()) {
            String type = file.getParent().getFileName().toString().replace("type=", "");
            for (String json : Files.readAllLines(file)) {
                Map<String, String> row = new HashMap<>();
                FIELD.matcher(json).results().forEach(field -> {
                    row.put(field.group(1), field.group(field.group(2) != null ? 2 : 3).replace("\\\"", "\""));
                });
                Instant time = row.containsKey("time") ? Instant.parse(row.get("time")) : null;
                Double value = row.containsKey("value") ? Double.valueOf(row.get("value")) : null;
                lines.add(line(type, row.get("site"), row.get("sensor"), time, value, row.get("text")));
            }
        }
    }
    return lines;
}

private static String line(String type, String site, String sensor, Instant time, Double value, String text) {
    return type + " " + site + " " + sensor + " " + time + " " + value + " " + text;
}

private static void compare(List<String> expected, Path folder, String finding) throws IOException {
    if (expected.stream().noneMatch(line -> line.startsWith(finding))) {
        throw new AssertionError("one process finds no \"" + finding + "\", so to agree with it would mean little");
    }
    expected.add(line("refused", "site-0", "sensor-0", null, 1.5, "no site, sensor or time"));
    List<String> actual = written(folder);
    Collections.sort(expected);
    Collections.sort(actual);
    for (int i = 0; i < Math.max(expected.size(), actual.size()); i++) {
        String ours = i < expected.size() ? expected.get(i) : "nothing more";
        String sparks = i < actual.size() ? actual.get(i) : "nothing more";
        if (!ours.equals(sparks)) {
            throw new AssertionError("one process gives\n  " + ours + "\nbut Spark gives\n  " + sparks);
        }
    }
}
}
