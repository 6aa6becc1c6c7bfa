using System.Globalization;
using System.Xml.Linq;

namespace Orme.Tests;

public class ReviewTests
{
    private static Review<DateTimeOffset> ReviewOf(IEnumerable<Sample> log, ReviewOptions? options = null) =>
        Review.Of(log, row => row.Time, row => row.Sensor, row => row.Value, options);

    private static (string Rounds, bool IsOrdered) OrderOf<T>(params T[] labels) where T : notnull
    {
        Review<T> review = Review.Of(labels, new double[labels.Length, 3]);
        return (string.Join('|', review.Estimates.Select(round => round.Round)), review.IsOrdered);
    }

    private static string[] TextsOf(string svg) =>
        [.. XDocument.Parse(svg).Descendants().Where(part => part.Name.LocalName == "text").Select(text => text.Value)];

    [Fact]
    public void ItSaysWhoIsBadHowAndSinceWhen()
    {
        List<Sample> log = Log(repaired: 100);
        log.Reverse();
        Review<DateTimeOffset> review = ReviewOf(log);

        SourceVerdict<DateTimeOffset> suspect = Assert.Single(review.Suspects);
        Assert.Equal(("s2", FaultKind.Offset, 120), (suspect.Source, suspect.Fault!.Kind, suspect.Reports));
        Assert.Equal(new(Minute(60), Minute(99)), suspect.Fault.Rounds);
        Assert.Equal(5, suspect.Fault.Size, 0.2);
        Assert.Equal(suspect.Score, suspect.Figures.Score);
        Assert.Equal(1 / 3.0, suspect.Figures.FaultyShare, 0.02);
        Assert.Contains("2025-03-01 01:00", suspect.Fault.Sentence);
        Assert.Contains(suspect.Fault.Sentence, review.ToString());

        Episode<DateTimeOffset> episode = Assert.Single(review.Episodes);
        Assert.Equal(("s2", Minute(60), Minute(99)), (episode.Source, episode.First, episode.Last));
        Assert.Equal(40, review.FaultyValues.Count);
        Assert.All(review.FaultyValues, one => Assert.Equal(new("hall", one.Round, "s2", one.Value), log[one.Row]));
        Assert.Equal(Enumerable.Range(0, 120).Select(t => Minute(t)), review.Estimates.Select(round => round.Round));
        Assert.All(review.Estimates, (round, t) => Assert.Equal(Level(t), round.Estimate[0], 0.2));
        Assert.All(review.Estimates, round => Assert.InRange(round.StandardError[0], 0.01, 0.1));
        Assert.Equal(review.Sources.OrderByDescending(source => source.Score), review.Sources);
    }

    [Fact]
    public void RowsAndArraysGiveTheSameReview()
    {
        List<Sample> log = Log();
        (double[,] matrix, double[,,] array) = (new double[120, 8], new double[120, 8, 2]);
        for (int i = 0; i < log.Count; i++)
        {
            matrix[i / 8, i % 8] = array[i / 8, i % 8, 1] = log[i].Value;
            array[i / 8, i % 8, 0] = Level(i / 8) + (0.01 * (i * i % 7));
        }
        string[] names = [.. log.Take(8).Select(row => row.Sensor)];
        Review<DateTimeOffset> expected = ReviewOf(log);
        Assert.Equal(expected.Summary, Review.Of(log.Select(row => row.Time).Distinct(), matrix, names).Summary);
        Assert.Equal(
            expected.Estimates.Select(round => round.Estimate), Review.Of(matrix).Estimates.Select(r => r.Estimate));

        Review<int> both = Review.Of(array, names, new() { Coordinates = ["damp", "heat"] });
        Assert.Equal(("s2", 1), (both.Sources[0].Source, both.Sources[0].Coordinate));
        Assert.Equal(new(60, 60, "s2", 1, matrix[60, 2]), both.FaultyValues.First(value => value.Coordinate == 1));
        Assert.Contains("heat", both.Summary);
    }

    [Fact]
    public void TheLabelsDecideTheOrderOfTheRounds()
    {
        Assert.Equal(("2|9|10", true), OrderOf(10, 2, 9));
        Assert.Equal(("-1|2.5|1e1", true), OrderOf("1e1", "-1", "2.5"));
        Assert.Equal(("9:30|10:00", true), OrderOf("10:00", "9:30"));
        Assert.Equal(
            ("2025-03-01T02:00+02:00|2025-03-01 01:00", true), OrderOf("2025-03-01 01:00", "2025-03-01T02:00+02:00"));
        Assert.Equal(("00:01:00|00:02:00", true), OrderOf(TimeSpan.FromMinutes(2), TimeSpan.FromMinutes(1)));
        Assert.Equal(("clip|10|2", false), OrderOf("clip", "10", "2"));
        Assert.Equal(("Friday|Monday", false), OrderOf(DayOfWeek.Friday, DayOfWeek.Monday));

        Review<DateTimeOffset> unordered = ReviewOf(Log(), new() { Ordered = false });
        Assert.Equal((false, 0, "s2"), (unordered.IsOrdered, unordered.Episodes.Count, unordered.Sources[0].Source));
        var sparse = Enumerable.Range(0, 600).Select(i => (Item: i / 3, Rater: $"r{i % 100}", Score: i % 5));
        Assert.False(Review.Of(sparse, row => row.Item, row => row.Rater, row => row.Score).IsOrdered);
    }

    [Fact]
    public void OptionsWeightsAndMissingValuesReachTheLibrary()
    {
        Assert.Empty(ReviewOf(Log(), new() { Tolerance = 10 }).Suspects);
        ReviewOptions options = new() { Epsilon = 0.25, Minimum = -1, Maximum = 400, Angles = [0], Turn = 400 };
        Assert.Equal(
            "angles=0 duplicates=mean epsilon=0.25 maximum=400 minimum=-1 ordered=true signed_angles=true " +
            "tolerance=0 turn=400",
            string.Join(' ', ReviewOf(Log(10), options with { Duplicates = Duplicates.Mean, SignedAngles = true })
                .Options.Select(option => $"{option.Key}={option.Value}").Order(StringComparer.Ordinal)));

        List<Sample> log = Log(10);
        var missing = Review.Of(log, row => row.Time, row => row.Sensor, row => row.Sensor == "s1" ? null : row.Value);
        var weightless = Review.Of(
            log, row => row.Time, row => row.Sensor, row => row.Value, weight: row => row.Sensor == "s1" ? 0 : 1);
        Assert.All([missing, weightless], one => Assert.Equal(0, one.Sources.Single(s => s.Source == "s1").Reports));
    }

    [Fact]
    public void ABadRowIsNamed()
    {
        List<Sample> log = Log(3);
        void Refuses(Sample row, string words)
        {
            BadRowException refusal = Assert.Throws<BadRowException>(() => ReviewOf([.. log, row]));
            Assert.Equal(24, refusal.Row);
            Assert.Contains(words, refusal.Message);
        }
        Refuses(log[9], "source \"s1\" reports twice in round 2025-03-01 00:01:00, in rows 9 and 24");
        Refuses(log[0] with { Sensor = null! }, "the source of row 24 is null");
        Refuses(log[0] with { Sensor = "" }, "the source of row 24 is empty");
        Fails<BadRowException>("row 1 has no round", () => OrderOf("a", null!));
        Fails<BadRowException>("row 1 has no round", () => OrderOf(1, double.NaN));
        Fails<BadRowException>("(source \"s0\") has the weight -1", () =>
            Review.Of(log, row => row.Time, row => row.Sensor, row => row.Value, weight: _ => -1));
        Fails<BadRowException>("row 1 (source \"b\") has 2 values", () =>
            Review.Of(["a", "b"], _ => 0, name => name, name => new double[name == "a" ? 1 : 2]));
        Fails<NoDataException>("no rows", () => ReviewOf([]));
        Assert.Throws<NoDataException>(() => ReviewOf([log[0] with { Value = double.NaN }]));
        Fails<ArgumentException>("a different name", () => Review.Of(new double[2, 2], ["a", "a"]));
        Fails<ArgumentException>("rounds has 1 labels", () => Review.Of([1], new double[2, 2]));
        Fails<ArgumentException>("Coordinates has 2 names", () => ReviewOf(log, new() { Coordinates = ["a", "b"] }));
    }

    [Fact]
    public void EachGroupIsAPanelOfItsOwn()
    {
        static GroupReviews<string, DateTimeOffset> BySite(IEnumerable<Sample> log) =>
            Review.ByGroup(log, row => row.Site, row => row.Time, row => row.Sensor, row => row.Value);
        List<Sample> log = [.. Log(50, site: "yard"), new("shed", Minute(0), "s0", double.NaN), .. Log()];
        GroupReviews<string, DateTimeOffset> sites = BySite(log);

        Assert.Equal(["yard", "hall"], sites.Select(site => site.Key));
        Assert.Equal(["shed"], sites.EmptyGroups);
        Assert.Equal(ReviewOf(Log()).Summary, sites["hall"].Summary);
        Assert.Equal([("hall", "s2")], sites.Suspects.Select(suspect => (suspect.Group, suspect.Verdict.Source)));
        Assert.All(sites["hall"].FaultyValues, value => Assert.Equal(value.Value, log[value.Row].Value));
        Assert.Matches("(?s)suspect: 1 of 2.*shed.*hall:.*s2", sites.ToString());
        Fails<BadRowException>("in rows 401 and 1361", () => BySite([.. log, log[401]]));
        Fails<BadRowException>("row 0 has no group", () => BySite([log[0] with { Site = null! }]));
        Fails<NoDataException>("no group", () => BySite([log[400]]));
    }

    [Fact]
    public void ThePictureIsSvgInAnyCultureAndKeepsNamesAsText()
    {
        const string Name = "<script>&\"🌡\a";
        Review<DateTimeOffset> review = ReviewOf(Log().Select(r => r.Sensor == "s2" ? r with { Sensor = Name } : r));
        string svg = review.ToSvg();
        string[] texts = TextsOf(svg);
        Assert.Equal(["Sources", "Episodes"], texts.Intersect(["Sources", "Episodes", "Estimate"]));
        Assert.Contains($"<script>&\"🌡\uFFFD: {review.Suspects[0].Fault!.Sentence}", texts);
        Assert.Contains("s5", TextsOf(review.ToSvg("s5")));
        Assert.Contains("Estimate", TextsOf(ReviewOf(Log(50)).ToSvg()));
        Fails<ArgumentException>("no source \"s9\"", () => review.ToSvg("s9"));
        Fails<ArgumentException>("coordinate is 1", () => review.ToSvg("s5", 1));

        CultureInfo usual = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo("de-DE");
        string german = review.ToSvg();
        CultureInfo.CurrentCulture = usual;
        Assert.Equal(svg, german);
    }

    [Fact]
    public void ThePictureOfAnAwkwardTableHasNoBadNumber()
    {
        double[][,] tables =
        [
            new double[1, 1], new[,] { { 1, double.NaN }, { double.NaN, double.NaN } },
            new[,] { { 1e308, -1e308, 0, double.PositiveInfinity }, { 1, 2, 3, 4 } },
        ];
        ReviewOptions unordered = new() { Ordered = false };
        var reviews = tables.SelectMany(table => new[] { Review.Of(table), Review.Of(table, null, unordered) });
        Assert.All(reviews, review => Assert.DoesNotMatch("NaN|INF|Infinity", review.ToSvg() + review.ToSvg("0")));
    }
}
