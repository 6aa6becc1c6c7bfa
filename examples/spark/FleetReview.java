import java.time.Instant;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.apache.spark.api.java.function.FlatMapGroupsFunction;
import org.apache.spark.api.java.function.MapFunction;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.orme.Duplicates;
import org.orme.NoDataException;
import org.orme.Report;
import org.orme.Review;
import org.orme.ReviewBuilder;
import org.orme.RoundEstimate;
import org.orme.Suspect;

/**
 * Reviews each site of a large table as a panel of its own. docs/guides/spark.md says how to run it.
 *
 * <p>Usage: FleetReview READINGS RESULTS
 */
public final class FleetReview {
    private static final String READINGS = "site STRING, sensor STRING, time TIMESTAMP, value DOUBLE";
    private static final String RESULTS =
        "type STRING, site STRING, sensor STRING, time TIMESTAMP, value DOUBLE, text STRING";

    private FleetReview() {}

    public static void main(String[] arguments) {
        if (arguments.length != 2) {
            throw new IllegalArgumentException("usage: FleetReview READINGS RESULTS");
        }
        // Spark runs a task on each core, so each review gets one thread. The builder travels to the executors.
        ReviewBuilder options = Review.builder().duplicates(Duplicates.MEAN).threads(1);
        MapFunction<Row, String> siteOf = row -> row.getAs("site");
        FlatMapGroupsFunction<String, Row, Row> reviewSite = (site, rows) -> review(options, site, rows).iterator();
        // A shuffle brings rows in any order. Sorted, they give the same bits in every run.
        Column[] order = {new Column("time"), new Column("sensor"), new Column("value")};

        SparkSession spark = SparkSession.builder().config("spark.sql.datetime.java8API.enabled", true).getOrCreate();
        var readings = spark.read().schema(READINGS).option("header", true).csv(arguments[0]);
        var sites = readings.groupByKey(siteOf, Encoders.STRING());
        var results = sites.flatMapSortedGroups(order, reviewSite, Encoders.row(StructType.fromDDL(RESULTS)));
        results.write().partitionBy("type").json(arguments[1]);
        spark.stop();
    }

    private static List<Row> review(ReviewBuilder options, String site, Iterator<Row> rows) {
        List<Row> results = new ArrayList<>();
        List<Report<Instant>> table = new ArrayList<>();
        rows.forEachRemaining(row -> {
            String sensor = row.getAs("sensor");
            Instant time = row.getAs("time");
            Double value = row.getAs("value");
            if (site == null || sensor == null || time == null) {
                results.add(RowFactory.create("refused", site, sensor, time, value, "no site, sensor or time"));
            } else {
                table.add(Report.of(time, sensor, Objects.requireNonNullElse(value, Double.NaN)));
            }
        });
        if (table.isEmpty()) {
            return results;
        }

        try {
            Review<Instant> review = options.review(table);
            for (RoundEstimate<Instant> round : review.estimates()) {
                results.add(RowFactory.create("estimate", site, null, round.round(), round.estimate()[0], null));
            }
            for (Suspect<Instant> suspect : review.suspects()) {
                results.add(RowFactory.create(
                    "suspect", site, suspect.source(), suspect.first(), suspect.score(), suspect.sentence()));
            }
        } catch (IllegalArgumentException | NoDataException failure) {
            // One site's bad data need not cost the others their results.
            results.add(RowFactory.create("refused", site, null, null, null, failure.getMessage()));
        }
        return results;
    }
}
