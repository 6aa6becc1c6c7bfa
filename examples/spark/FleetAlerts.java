import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.TimeoutException;
import org.apache.spark.api.java.function.FlatMapGroupsWithStateFunction;
import org.apache.spark.api.java.function.MapFunction;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.GroupState;
import org.apache.spark.sql.streaming.GroupStateTimeout;
import org.apache.spark.sql.streaming.OutputMode;
import org.apache.spark.sql.streaming.StreamingQueryException;
import org.apache.spark.sql.streaming.Trigger;
import org.apache.spark.sql.types.StructType;
import org.orme.Alert;
import org.orme.ClosedRound;
import org.orme.Feed;
import org.orme.FeedBuilder;
import org.orme.Reading;
import org.orme.Refusal;

/**
 * Watches a folder of readings, with a feed for each site in Spark's checkpoint. docs/guides/spark.md says how to run
 * it. With "once" it ends when it has read the files that are there; otherwise it looks for new ones every minute.
 *
 * <p>Usage: FleetAlerts READINGS RESULTS CHECKPOINT [once]
 */
public final class FleetAlerts {
    private static final String READINGS = "site STRING, sensor STRING, time TIMESTAMP, value DOUBLE";
    private static final String RESULTS =
        "type STRING, site STRING, sensor STRING, time TIMESTAMP, value DOUBLE, text STRING";
    // A shuffle brings rows in any order. Unsorted, the later ones of a batch would make the earlier ones late.
    private static final Comparator<Reading> ORDER =
        Comparator.comparing(Reading::time).thenComparing(Reading::source).thenComparingDouble(one -> one.values()[0]);

    private FleetAlerts() {}

    public static void main(String[] arguments) throws StreamingQueryException, TimeoutException {
        boolean once = arguments.length == 4 && arguments[3].equals("once");
        if (arguments.length != 3 && !once) {
            throw new IllegalArgumentException("usage: FleetAlerts READINGS RESULTS CHECKPOINT [once]");
        }
        // The builder travels to the executors. A site that is in the checkpoint keeps the options that it began with.
        FeedBuilder options = Feed.builder(Duration.ofMinutes(1));
        MapFunction<Row, String> siteOf = row -> row.getAs("site");
        FlatMapGroupsWithStateFunction<String, Row, byte[], Row> watchSite =
            (site, rows, state) -> watch(options, site, rows, state).iterator();

        SparkSession spark = SparkSession.builder().config("spark.sql.datetime.java8API.enabled", true).getOrCreate();
        var readings = spark.readStream().schema(READINGS).option("header", true).csv(arguments[0]);
        // There is no watermark. It would follow the latest time seen, so one wrong clock would make all rows late.
        var sites = readings.groupByKey(siteOf, Encoders.STRING());
        var results = sites.flatMapGroupsWithState(watchSite, OutputMode.Append(), Encoders.BINARY(),
            Encoders.row(StructType.fromDDL(RESULTS)), GroupStateTimeout.NoTimeout());
        var output =
            results.writeStream().format("json").partitionBy("type").option("checkpointLocation", arguments[2]);
        output.trigger(once ? Trigger.AvailableNow() : Trigger.ProcessingTime("1 minute"));
        output.start(arguments[1]).awaitTermination();
        spark.stop();
    }

    private static List<Row> watch(FeedBuilder options, String site, Iterator<Row> rows, GroupState<byte[]> state)
        throws IOException {
        List<Row> results = new ArrayList<>();
        List<Reading> readings = new ArrayList<>();
        rows.forEachRemaining(row -> {
            String sensor = row.getAs("sensor");
            Instant time = row.getAs("time");
            Double value = row.getAs("value");
            if (site == null || sensor == null || time == null) {
                results.add(RowFactory.create("refused", site, sensor, time, value, "no site, sensor or time"));
            } else {
                readings.add(Reading.of(site, sensor, time, Objects.requireNonNullElse(value, Double.NaN)));
            }
        });
        if (readings.isEmpty()) {
            return results;
        }
        readings.sort(ORDER);

        // The state is kept as bytes, so that each feed is closed here and holds no native memory between batches.
        try (Feed feed = state.exists() ? Feed.load(state.get()) : options.build()) {
            feed.setThreads(1);
            for (Refusal refusal : feed.addAll(readings)) {
                Reading reading = refusal.reading();
                results.add(RowFactory.create(
                    "refused", site, reading.source(), reading.time(), reading.values()[0], refusal.sentence()));
            }
            for (ClosedRound round : feed.takeRounds()) {
                results.add(RowFactory.create("estimate", site, null, round.time(), round.estimate()[0], null));
            }
            for (Alert alert : feed.takeAlerts()) {
                String change = alert.change().name().toLowerCase(Locale.ROOT);
                results.add(
                    RowFactory.create(change, site, alert.source(), alert.time(), alert.size(), alert.sentence()));
            }
            state.update(feed.toByteArray());
        }
        return results;
    }
}
