namespace Orme;

/// <summary>What a review found. It needs no disposing, and any thread may read it.</summary>
/// <typeparam name="TRound">The type of a round's label.</typeparam>
public sealed unsafe partial class Review<TRound>
{
    private readonly NumberedReports<TRound> reports;

    // 1 for each of the reports' values that is faulty.
    private readonly byte[] faulty;

    internal Review(ReviewHandle review, NumberedReports<TRound> reports, int suspectsInSummary)
    {
        this.reports = reports;
        Options = OptionsHandle.InForce(review, Native.orme_review_get_option);
        Warnings = (Warnings)Native.orme_review_warnings(review);
        Native.orme_review_summary(review, (nuint)suspectsInSummary, out nint summary);
        Summary = Text.Decode(summary)!.TrimEnd('\n');
        Estimates = ReadEstimates(review, reports);
        Sources = ReadSources(review, reports);
        Suspects = [.. Sources.Where(source => source.IsSuspect)];
        Episodes = ReadEpisodes(review, reports);
        faulty = new byte[reports.Values.Length];
        fixed (byte* flags = faulty)
        {
            Native.orme_review_faulty(review, flags, (nuint)reports.When.Length, (nuint)reports.Dim);
        }
        FaultyValues = [.. Enumerable.Range(0, faulty.Length).Where(at => faulty[at] != 0).Select(FaultyValueAt)];
    }

    private delegate int MatrixReader(ReviewHandle review, double* values, nuint rows, nuint dim);

    /// <summary>The verdict in lines of plain words.</summary>
    public string Summary { get; }

    /// <summary>Each round's estimate, in the order of the rounds.</summary>
    public IReadOnlyList<RoundEstimate<TRound>> Estimates { get; }

    /// <summary>Every source, from the highest score down.</summary>
    public IReadOnlyList<SourceVerdict<TRound>> Sources { get; }

    /// <summary>The sources whose score is above 1, from the highest down.</summary>
    public IReadOnlyList<SourceVerdict<TRound>> Suspects { get; }

    /// <summary>The stretches of rounds at fault, by source. There are none unless <see cref="IsOrdered"/>.</summary>
    public IReadOnlyList<Episode<TRound>> Episodes { get; }

    /// <summary>The values that were judged faulty, in the order of the table's rows.</summary>
    public IReadOnlyList<FaultyValue<TRound>> FaultyValues { get; }

    /// <summary>Whether the order of the rounds was taken to mean something.</summary>
    public bool IsOrdered => Options["ordered"] == "true";

    /// <summary>The warnings that any round earned.</summary>
    public Warnings Warnings { get; }

    /// <summary>The options in force, given or default, with the names and the spelling of the C API.</summary>
    public IReadOnlyDictionary<string, string> Options { get; }

    /// <summary>The <see cref="Summary"/>.</summary>
    public override string ToString() => Summary;

    private static double[] ReadMatrix(ReviewHandle review, int rows, int dim, MatrixReader read)
    {
        double[] matrix = new double[rows * dim];
        fixed (double* values = matrix)
        {
            read(review, values, (nuint)rows, (nuint)dim);
        }
        return matrix;
    }

    private static RoundEstimate<TRound>[] ReadEstimates(ReviewHandle review, NumberedReports<TRound> reports)
    {
        int dim = reports.Dim;
        double[] estimates = ReadMatrix(review, reports.Rounds.Length, dim, Native.orme_review_estimates);
        double[] errors = ReadMatrix(review, reports.Rounds.Length, dim, Native.orme_review_standard_errors);
        double[] Row(double[] matrix, int t) => matrix.AsSpan(t * dim, dim).ToArray();
        return [.. reports.Rounds.Select((round, t) =>
            new RoundEstimate<TRound>(round, Row(estimates, t), Row(errors, t)))];
    }

    // Source after source, with an entry for each coordinate.
    private static SourceFigures[] ReadFigures(ReviewHandle review, NumberedReports<TRound> reports)
    {
        double[] Figure(string name) => ReadMatrix(review, reports.Sources.Length, reports.Dim,
            (_, values, rows, dim) => Native.orme_review_figure(review, name, values, rows, dim));
        (double[] offset, double[] gain, double[] noise) = (Figure("offset"), Figure("gain"), Figure("noise"));
        (double[] lag, double[] faulty, double[] weight) = (Figure("lag"), Figure("faulty_share"), Figure("weight"));
        return [.. Figure("score").Select((score, i) =>
            new SourceFigures(score, offset[i], gain[i], noise[i], lag[i], faulty[i], weight[i]))];
    }

    private static SourceVerdict<TRound>[] ReadSources(ReviewHandle review, NumberedReports<TRound> reports)
    {
        SourceFigures[] figures = ReadFigures(review, reports);
        using Table table = Table.Of(review, Native.orme_review_sources);
        (int[] source, int[] coordinate) = (table.Indexes("source"), table.Indexes("coordinate"));
        (int[] suspect, int[] count) = (table.Indexes("suspect"), table.Indexes("reports"));
        (int[] first, int[] last) = (table.Indexes("first"), table.Indexes("last"));
        (double[] score, double[] size) = (table.Numbers("score"), table.Numbers("size"));
        (double[] effect, string[] sentence) = (table.Numbers("effect"), table.Texts("sentence"));
        FaultKind[] kind = table.Members<FaultKind>("kind");
        RoundRange<TRound>? Rounds(int i) =>
            first[i] < 0 || last[i] < 0 ? null : new(reports.Rounds[first[i]], reports.Rounds[last[i]]);
        return table.Select(i => new SourceVerdict<TRound>(
            reports.Sources[source[i]],
            score[i],
            count[i],
            Math.Max(coordinate[i], 0),
            figures.AsSpan(source[i] * reports.Dim, reports.Dim).ToArray(),
            effect[i],
            suspect[i] == 0 ? null : new Fault<TRound>(kind[i], sentence[i], size[i], Rounds(i))));
    }

    private static Episode<TRound>[] ReadEpisodes(ReviewHandle review, NumberedReports<TRound> reports)
    {
        using Table table = Table.Of(review, Native.orme_review_episodes);
        string[] source = Array.ConvertAll(table.Indexes("source"), index => reports.Sources[index]);
        TRound[] Rounds(string column) => Array.ConvertAll(table.Indexes(column), index => reports.Rounds[index]);
        (TRound[] first, TRound[] last) = (Rounds("first"), Rounds("last"));
        (int[] coordinate, int[] count) = (table.Indexes("coordinate"), table.Indexes("reports"));
        (FaultKind[] kind, double[] size, string[] sentence) =
            (table.Members<FaultKind>("kind"), table.Numbers("size"), table.Texts("sentence"));
        return table.Select(i =>
            new Episode<TRound>(source[i], coordinate[i], first[i], last[i], count[i], kind[i], size[i], sentence[i]));
    }

    private FaultyValue<TRound> FaultyValueAt(int at)
    {
        int report = Math.DivRem(at, reports.Dim, out int coordinate);
        (TRound round, string source) = (reports.Rounds[reports.When[report]], reports.Sources[reports.Who[report]]);
        return new(reports.Rows[report], round, source, coordinate, reports.Values[at]);
    }
}
