namespace Orme;

/// <summary>Gathers labelled reports, and has the library review them.</summary>
internal sealed class ReportTable<TRound> where TRound : notnull
{
    private readonly Numbering<TRound> rounds = new();
    private readonly Numbering<string> sources = new();
    private readonly List<double> values = [], weights = [];
    private readonly List<int> rows = [];

    public int Count => rows.Count;

    public int Dim { get; private set; }

    /// <summary>Takes the report in this row of the user's table, which may also hold other groups.</summary>
    public void Add(int row, TRound round, string source, ReadOnlySpan<double> report, double? weight)
    {
        if (round is null or "" or double.NaN or float.NaN)
        {
            throw new BadRowException(row, $"row {row} has no round");
        }
        if ((source == "" ? "is empty" : Text.FaultOf(source)) is string fault)
        {
            throw new BadRowException(row, $"the source of row {row} {fault}");
        }
        Dim = Count == 0 ? report.Length : Dim;
        string? faultOfReport =
            report.Length == 0 ? "has no values; a source that has nothing to report sends NaN"
            : report.Length != Dim ? $"has {report.Length} values, but row {rows[0]} has {Dim}"
            : weight is < 0 or double.NaN or double.PositiveInfinity
                ? $"has the weight {Text.Of(weight)}, but needs a finite one, at least 0"
            : null;
        if (faultOfReport != null)
        {
            throw new BadRowException(row, $"row {row} (source \"{source}\") {faultOfReport}");
        }
        rows.Add(row);
        rounds.Add(round);
        sources.Add(source);
        foreach (double value in report)
        {
            values.Add(value);
        }
        if (weight != null)
        {
            weights.Add(weight.Value);
        }
    }

    public unsafe Review<TRound> Review(ReviewOptions options)
    {
        Require.AtLeast(options.Threads, 0, nameof(options.Threads));
        Require.AtLeast(options.SuspectsInSummary, 0, nameof(options.SuspectsInSummary));
        if (Count == 0)
        {
            throw new NoDataException("the table has no rows");
        }
        string[]? coordinates = options.Coordinates?.ToArray();
        if (coordinates != null && coordinates.Length != Dim)
        {
            throw new ArgumentException($"Coordinates has {coordinates.Length} names, but a report has {Dim} values");
        }
        var order = new RoundOrder<TRound>(rounds.Labels);
        var reports = new NumberedReports<TRound>(
            order.Rounds,
            order.Texts,
            [.. sources.Labels],
            coordinates,
            Dim,
            [.. rows],
            [.. rounds.OfRows.Select(label => (nuint)order.Places[label])],
            [.. sources.OfRows.Select(source => (nuint)source)],
            [.. values]);
        using OptionsHandle parsed = options.Parse(order.Ordered);
        using ReviewHandle review = Create(reports, parsed, options);
        SetLabels(review, "rounds", order.Texts);
        SetLabels(review, "sources", reports.Sources);
        if (coordinates != null)
        {
            SetLabels(review, "coordinates", coordinates);
        }
        return new Review<TRound>(review, reports, options.SuspectsInSummary);
    }

    private static unsafe void SetLabels(ReviewHandle review, string what, string[] labels)
    {
        using var text = new PinnedNames(labels);
        fixed (nint* pointers = text.Pointers)
        {
            Native.orme_review_set_labels(review, what, pointers, (nuint)labels.Length);
        }
    }

    private unsafe ReviewHandle Create(NumberedReports<TRound> reports, OptionsHandle parsed, ReviewOptions options)
    {
        try
        {
            fixed (nuint* when = reports.When, who = reports.Who)
            fixed (double* numbers = reports.Values, shares = weights.ToArray())
            {
                Native.orme_review_create_weighted(
                    when, who, numbers, shares, (nuint)Count, (nuint)reports.Rounds.Length,
                    (nuint)reports.Sources.Length, (nuint)Dim, parsed, (nuint)options.Threads, out ReviewHandle review);
                return review;
            }
        }
        catch (BadRowException refusal)
        {
            // The library has no labels yet, so its message has only numbers.
            int at = refusal.Row;
            (nuint round, nuint source) = (reports.When[at], reports.Who[at]);
            int first = Enumerable.Range(0, Count).First(i => reports.When[i] == round && reports.Who[i] == source);
            throw new BadRowException(rows[at], first == at ? refusal.Message :
                $"source \"{reports.Sources[source]}\" reports twice in round {reports.RoundTexts[round]}, in rows " +
                $"{rows[first]} and {rows[at]}; set Duplicates to Mean, First or Last, or use Review.ByGroup");
        }
    }

    /// <summary>Numbers labels in order of first appearance.</summary>
    private sealed class Numbering<T> where T : notnull
    {
        private readonly Dictionary<T, int> numbers = [];

        public List<T> Labels { get; } = [];

        public List<int> OfRows { get; } = [];

        public void Add(T label)
        {
            if (!numbers.TryGetValue(label, out int number))
            {
                numbers.Add(label, number = Labels.Count);
                Labels.Add(label);
            }
            OfRows.Add(number);
        }
    }
}

/// <summary>
/// Report i is row i of the values, from the source Who[i] in the round When[i]. It was in the user's row Rows[i].
/// </summary>
internal sealed record NumberedReports<TRound>(
    TRound[] Rounds,
    string[] RoundTexts,
    string[] Sources,
    string[]? Coordinates,
    int Dim,
    int[] Rows,
    nuint[] When,
    nuint[] Who,
    double[] Values);
