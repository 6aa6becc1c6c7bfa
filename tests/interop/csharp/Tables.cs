// The review and the feed of the cross-language test.
using System.Globalization;
using Orme;

internal static class Tables
{
    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;
    private static readonly string[] ValueNames = ["heat", "damp"];

    public static string Bits(params double[] values) => string.Join(' ', values.Select(value =>
        double.IsNaN(value) ? "nan" : $"{BitConverter.DoubleToUInt64Bits(value):x16}"));

    public static void PrintReviews(string tables)
    {
        PrintReview(tables, "numbered", text => int.Parse(text, Invariant), round => round.ToString(Invariant));
        PrintReview(tables, "dated", text => DateOnly.Parse(text, Invariant), round => $"{round:O}");
        PrintReview(tables, "text", text => text, round => round);
    }

    public static void PrintFeed(string tables, string folder, bool resume)
    {
        string file = Path.Combine(folder, "feed.orme");
        using Feed feed = resume ? Feed.Load(file) : new(new() { Every = TimeSpan.FromMinutes(1), Epsilon = 0.2 }, 2);
        foreach (string[] row in Rows(tables, resume ? "second" : "first"))
        {
            feed.Add(row[0], row[1], DateTimeOffset.FromUnixTimeSeconds(long.Parse(row[2], Invariant)), Values(row));
        }
        if (resume)
        {
            feed.Flush();
        }
        Print(feed.TakeRounds(), round => $"closed {round.Key} {round.Time.ToUnixTimeSeconds()} {round.Reports} " +
            Bits([.. round.Estimate, .. round.StandardError]));
        Print(feed.TakeAlerts(), alert => $"alert {alert.Key} {alert.Source} {alert.Time.ToUnixTimeSeconds()} " +
            $"{alert.Since.ToUnixTimeSeconds()} {Word(alert.Change)} {Word(alert.Kind)} {alert.Sentence}");
        if (!resume)
        {
            feed.Save(file);
        }
    }

    private static void PrintReview<T>(string tables, string kind, Func<string, T> parse, Func<T, string> spell)
        where T : notnull
    {
        Review<T> review = Review.Of(
            Rows(tables, kind), row => parse(row[0]), row => row[1], Values, new() { Coordinates = ValueNames });
        Console.WriteLine($"review {kind} {Word(review.IsOrdered)}");
        Print(review.Estimates, one => $"round {spell(one.Round)} {Bits([.. one.Estimate, .. one.StandardError])}");
        Print(review.Sources, one => $"source {one.Source} {Bits(one.Score)}");
        Print(review.Suspects, one => $"suspect {one.Source} {Word(one.Fault!.Kind)} {one.Fault.Sentence}");
        Print(review.Episodes, one => $"episode {one.Source} {ValueNames[one.Coordinate]} {spell(one.First)} " +
            $"{spell(one.Last)} {Bits(one.Size)} {Word(one.Kind)} {one.Sentence}");
        Console.WriteLine("faulty" + string.Concat(review.FaultyValues.Select(value => $" {value.Row}").Distinct()));
    }

    private static IEnumerable<string[]> Rows(string tables, string name) =>
        File.ReadLines(Path.Combine(tables, $"{name}.csv")).Skip(1).Select(line => line.Split(','));

    private static double[] Values(string[] row) =>
        Array.ConvertAll(row[^2..], text => text == "" ? double.NaN : double.Parse(text, Invariant));

    private static string Word(object value) => value.ToString()!.ToLowerInvariant();

    private static void Print<T>(IEnumerable<T> rows, Func<T, string> line) =>
        Console.Write(string.Concat(rows.Select(row => line(row) + "\n")));
}
