namespace Orme;

// A review in pictures.
public sealed partial class Review<TRound>
{
    // More than these are too many to take in.
    private const int MostRows = 30, MostSuspects = 4, MostCoordinates = 4;

    /// <summary>
    /// The verdict as an SVG picture: the highest scores, the episodes, and the worst suspects against the estimate.
    /// If there is no suspect, it shows the estimate.
    /// </summary>
    public string ToSvg()
    {
        IEnumerable<Chart> details = Suspects.Count > 0
            ? Suspects.Take(MostSuspects).Select(suspect => ChartOfSource(suspect, suspect.Coordinate))
            : Enumerable.Range(0, Math.Min(reports.Dim, MostCoordinates)).Select(ChartOfEstimate);
        Chart[] overview = Episodes.Count > 0 ? [ChartOfScores(), ChartOfEpisodes()] : [ChartOfScores()];
        return Chart.Stack([.. overview, .. details]);
    }

    /// <summary>One source against the estimate, as an SVG picture. Its faulty values are red.</summary>
    /// <param name="source">The source's name.</param>
    /// <param name="coordinate">From 0. By default it is the one on which the source scores highest.</param>
    /// <exception cref="ArgumentException">The review has no such source or coordinate.</exception>
    public string ToSvg(string source, int? coordinate = null)
    {
        SourceVerdict<TRound> verdict = Sources.FirstOrDefault(one => one.Source == source)
            ?? throw new ArgumentException($"the review has no source \"{source}\"", nameof(source));
        return coordinate < 0 || coordinate >= reports.Dim
            ? throw new ArgumentOutOfRangeException(
                nameof(coordinate), $"coordinate is {coordinate}, but must be from 0 to {reports.Dim - 1}")
            : Chart.Stack([ChartOfSource(verdict, coordinate ?? verdict.Coordinate)]);
    }

    private static Chart ChartOfRows(string title, int rows) =>
        new(rows > MostRows ? $"{title}: {MostRows} of {rows}" : title, Math.Min(rows, MostRows));

    // A dead sensor may score thousands, so the scale is logarithmic, and the lowest scores share one place.
    private Chart ChartOfScores()
    {
        static double Decades(double score) => Math.Log10(Math.Min(Math.Max(score, 0.1), 1e6));
        int top = Math.Max(1, (int)Math.Ceiling(Decades(Sources[0].Score)));
        var axis = new Axis([-1, top]);
        Chart chart = ChartOfRows("Sources", Sources.Count);
        chart.AxisBelow(
            "Score (above 1 is a suspect)",
            Enumerable.Range(-1, top + 2).Select(power => (axis.Share(power), Text.Of(Math.Pow(10, power)))));
        chart.Upright(Chart.X(axis.Share(0)));
        for (int row = 0; row < Math.Min(Sources.Count, MostRows); row++)
        {
            SourceVerdict<TRound> source = Sources[row];
            (double, double) place = (Chart.X(axis.Share(Decades(source.Score))), chart.Row(row, source.Source));
            chart.Dots([place], source.IsSuspect ? Chart.Red : Chart.Grey, 8);
        }
        return chart;
    }

    private Chart ChartOfEpisodes()
    {
        ILookup<string, Episode<TRound>> episodes = Episodes.ToLookup(episode => episode.Source);
        ILookup<TRound, int> places = reports.Rounds.Select((round, t) => (round, t)).ToLookup(x => x.round, x => x.t);
        Chart chart = ChartOfRows("Episodes", episodes.Count);
        Func<int, double> x = AxisOfRounds(chart);
        int row = 0;
        foreach (string source in Sources.Select(one => one.Source).Where(episodes.Contains).Take(MostRows))
        {
            double y = chart.Row(row++, source);
            foreach (Episode<TRound> episode in episodes[source])
            {
                (int first, int last) = (places[episode.First].First(), places[episode.Last].First());
                string hint = $"{episode.Sentence}, from {reports.RoundTexts[first]} to {reports.RoundTexts[last]}";
                chart.Bar(x(first), x(last), y, hint);
            }
        }
        return chart;
    }

    private Chart ChartOfEstimate(int coordinate)
    {
        double[] estimate = EstimateOf(coordinate);
        var chart = new Chart("Estimate");
        var axis = new Axis(estimate);
        chart.AxisAtLeft(NameOf(coordinate), axis.Ticks);
        Func<int, double> x = AxisOfRounds(chart);
        IEnumerable<(double, double)> points = estimate.Select((level, t) => (x(t), chart.Y(axis.Share(level))));
        if (IsOrdered)
        {
            chart.Line(points, Chart.Grey);
        }
        else
        {
            chart.Dots(points, Chart.Grey, 4);
        }
        return chart;
    }

    // Rounds with an order run along the chart. Without one, the source's values stand against the estimates.
    private Chart ChartOfSource(SourceVerdict<TRound> source, int coordinate)
    {
        double[] estimate = EstimateOf(coordinate);
        nuint who = (nuint)Array.IndexOf(reports.Sources, source.Source);
        (int Round, int At)[] own = [.. Enumerable.Range(0, reports.Who.Length).Where(i => reports.Who[i] == who)
            .Select(i => ((int)reports.When[i], (i * reports.Dim) + coordinate))];
        string? fault = coordinate == source.Coordinate ? source.Fault?.Sentence : null;
        var chart = new Chart(fault == null ? source.Source : $"{source.Source}: {fault}");
        var axis = new Axis(own.Select(value => reports.Values[value.At]).Concat(estimate));
        chart.AxisAtLeft(NameOf(coordinate), axis.Ticks);
        Func<int, double> x = t => Chart.X(axis.Share(estimate[t]));
        if (IsOrdered)
        {
            x = AxisOfRounds(chart, "Round (the line is the estimate)");
            chart.Line(estimate.Select((level, t) => (x(t), chart.Y(axis.Share(level)))), Chart.Pale);
        }
        else
        {
            chart.AxisBelow("Estimate", axis.Ticks);
            chart.Line([(Chart.X(0), chart.Y(0)), (Chart.X(1), chart.Y(1))], Chart.Pale);
        }
        foreach (var alike in own.GroupBy(value => faulty[value.At] != 0).OrderBy(alike => alike.Key))
        {
            var points = alike.Select(value => (x(value.Round), chart.Y(axis.Share(reports.Values[value.At]))));
            chart.Dots(points, alike.Key ? Chart.Red : Chart.Grey, 3.5);
        }
        return chart;
    }

    // Draws the axis, and gives the place of each round.
    private Func<int, double> AxisOfRounds(Chart chart, string name = "Round")
    {
        int last = reports.Rounds.Length - 1;
        var axis = new Axis([0, last]);
        IEnumerable<int> ticks = Enumerable.Range(0, 4).Select(third => (int)((long)last * third / 3)).Distinct();
        chart.AxisBelow(name, ticks.Select(t => (axis.Share(t), reports.RoundTexts[t])));
        return t => Chart.X(axis.Share(t));
    }

    private double[] EstimateOf(int coordinate) => [.. Estimates.Select(round => round.Estimate[coordinate])];

    private string NameOf(int coordinate) =>
        reports.Coordinates?[coordinate] ?? (reports.Dim == 1 ? "Value" : $"Value {coordinate + 1}");
}
