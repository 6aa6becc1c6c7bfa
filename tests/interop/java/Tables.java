import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.orme.Alert;
import org.orme.ClosedRound;
import org.orme.Episode;
import org.orme.Feed;
import org.orme.Report;
import org.orme.Review;
import org.orme.RoundEstimate;
import org.orme.Suspect;

/** The commands of the cross-language test that read tables: a review and a feed. */
final class Tables {
    private static final String[] VALUES = {"heat", "damp"};

    private Tables() {}

    static void review(Path tables) throws IOException {
        review(tables, "numbered", Integer::valueOf);
        review(tables, "dated", LocalDate::parse);
        review(tables, "text", label -> label);
    }

    static void startFeed(Path tables, Path folder) throws IOException {
        try (Feed feed = Feed.builder(Duration.ofMinutes(1)).dim(VALUES.length).epsilon(0.2).build()) {
            add(feed, read(tables, "first"));
            printResults(feed);
            feed.save(folder.resolve("feed.orme"));
        }
    }

    static void resumeFeed(Path tables, Path folder) throws IOException {
        try (Feed feed = Feed.load(folder.resolve("feed.orme"))) {
            add(feed, read(tables, "second"));
            feed.flush();
            printResults(feed);
        }
    }

    private static <R> void review(Path tables, String kind, Function<String, R> label) throws IOException {
        Function<String[], Report<R>> report = cells -> Report.of(label.apply(cells[0]), cells[1], values(cells));
        Review<R> review =
            Review.builder().coordinates(VALUES).review(read(tables, kind).stream().map(report).toList());
        print("review", kind, review.isOrdered());
        for (RoundEstimate<R> round : review.estimates()) {
            print("round", round.round(), Interop.bits(round.estimate()), Interop.bits(round.standardError()));
        }
        review.sources().forEach(source -> print("source", source.source(), Interop.bits(source.score())));
        for (Suspect<R> suspect : review.suspects()) {
            print("suspect", suspect.source(), word(suspect.kind()), suspect.sentence());
        }
        for (Episode<R> episode : review.episodes()) {
            print("episode", episode.source(), VALUES[episode.coordinate()], episode.first(), episode.last(),
                Interop.bits(episode.size()), word(episode.kind()), episode.sentence());
        }
        Stream<String> rows = review.faultyValues().stream().map(value -> " " + value.row()).distinct();
        print("faulty" + rows.collect(Collectors.joining()));
    }

    private static void add(Feed feed, List<String[]> rows) {
        for (String[] cells : rows) {
            feed.add(cells[0], cells[1], Instant.ofEpochSecond(Long.parseLong(cells[2])), values(cells));
        }
    }

    private static void printResults(Feed feed) {
        for (ClosedRound round : feed.takeRounds()) {
            print("closed", round.key(), round.time().getEpochSecond(), round.reports(), Interop.bits(round.estimate()),
                Interop.bits(round.standardError()));
        }
        for (Alert alert : feed.takeAlerts()) {
            print("alert", alert.key(), alert.source(), alert.time().getEpochSecond(), alert.since().getEpochSecond(),
                word(alert.change()), word(alert.kind()), alert.sentence());
        }
    }

    private static List<String[]> read(Path tables, String name) throws IOException {
        return Files.readAllLines(tables.resolve(name + ".csv"))
            .stream()
            .skip(1)
            .map(row -> row.split(",", -1))
            .toList();
    }

    private static double[] values(String[] cells) {
        Stream<String> last = Arrays.stream(cells).skip(cells.length - VALUES.length);
        return last.mapToDouble(cell -> cell.isEmpty() ? Double.NaN : Double.parseDouble(cell)).toArray();
    }

    private static String word(Enum<?> constant) { return constant.name().toLowerCase(Locale.ROOT); }

    private static void print(Object... words) {
        Interop.OUT.println(Arrays.stream(words).map(String::valueOf).collect(Collectors.joining(" ")));
    }
}
