import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.orme.Feed;
import org.orme.Reading;

/** As ../main.cpp. The time includes making a record of each reading and of each closed round. */
public final class FeedBench {
    private static final int SOURCES = 8;

    private FeedBench() {}

    private static String[] names(String stem, int count) {
        return IntStream.range(0, count).mapToObj(i -> stem + i).toArray(String[] ::new);
    }

    public static void main(String[] arguments) {
        String[] keys = names("key-", arguments.length > 0 ? Integer.parseInt(arguments[0]) : 10_000);
        String[] sources = names("source-", SOURCES);
        int rounds = arguments.length > 1 ? Integer.parseInt(arguments[1]) : 40;
        try (Feed feed = Feed.builder(Duration.ofMinutes(1)).threads(1).build()) {
            long start = System.nanoTime();
            long closed = 0;
            for (int t = 0; t < rounds; t++) {
                if (!feed.addAll(batch(keys, sources, t)).isEmpty()) {
                    throw new AssertionError("a reading was refused");
                }
                closed += feed.takeRounds().size();
                feed.takeAlerts();
            }
            feed.flush();
            closed += feed.takeRounds().size();
            feed.takeAlerts();
            if (closed != (long) keys.length * rounds) {
                throw new AssertionError(closed + " rounds closed");
            }
            System.out.println("seconds " + (System.nanoTime() - start) / 1e9);
        }
    }

    private static List<Reading> batch(String[] keys, String[] sources, int t) {
        List<Reading> batch = new ArrayList<>(keys.length * SOURCES);
        for (int k = 0; k < keys.length; k++) {
            for (int s = 0; s < SOURCES; s++) {
                double value = 20 + (31 * k + 17 * s + 7 * t * (s + 1)) % 64 / 64.0;
                batch.add(Reading.of(keys[k], sources[s], Instant.ofEpochSecond(60L * t + s), value));
            }
        }
        return batch;
    }
}
