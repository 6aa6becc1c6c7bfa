namespace Orme;

/// <summary>
/// Reviews a whole table: which sources are bad, how and since when, and the best estimate of each round with
/// hindsight.
/// </summary>
/// <remarks>
/// The rounds' labels decide their order. Numbers, dates and times, also as text (ISO 8601), are sorted, and their
/// order counts unless most sources report in under a tenth of the rounds. Any other labels stay in order of first
/// appearance, and that order means nothing. <see cref="ReviewOptions.Ordered"/> overrules this.
/// </remarks>
/// <example>
/// <code>
/// var review = Review.Of(log, row => row.Time, row => row.Sensor, row => row.Celsius);
/// Console.WriteLine(review);
/// </code>
/// </example>
public static partial class Review
{
    /// <summary>Reviews rows of your own type, each a report of one value. They may come in any order.</summary>
    /// <typeparam name="TRow">The type of a row.</typeparam>
    /// <typeparam name="TRound">The type of a round's label.</typeparam>
    /// <param name="rows">The table. It is read once.</param>
    /// <param name="round">What a row is about, such as its time or the item rated.</param>
    /// <param name="source">Who reported it.</param>
    /// <param name="value">What was reported. Null and NaN mean "not reported".</param>
    /// <param name="options">Null for the defaults.</param>
    /// <param name="weight">A row's weight, such as its sample count. By default all are alike.</param>
    /// <exception cref="BadRowException">
    /// A row has no round or no source, has a bad weight or the wrong length, or repeats an earlier round and source.
    /// </exception>
    /// <exception cref="ArgumentException">An option is bad, or the table is past a limit.</exception>
    /// <exception cref="NoDataException">The table has no usable value.</exception>
    public static Review<TRound> Of<TRow, TRound>(
        IEnumerable<TRow> rows,
        Func<TRow, TRound> round,
        Func<TRow, string> source,
        Func<TRow, double?> value,
        ReviewOptions? options = null,
        Func<TRow, double>? weight = null) where TRound : notnull =>
        Of(rows, round, source, AsReport(value), options, weight);

    /// <summary>Reviews rows of your own type, each a report of several values. They may come in any order.</summary>
    /// <param name="rows">The table. It is read once.</param>
    /// <param name="round">What a row is about, such as its time or the item rated.</param>
    /// <param name="source">Who reported it.</param>
    /// <param name="values">What was reported, with one length for all rows. NaN means "not reported".</param>
    /// <param name="options">Null for the defaults.</param>
    /// <param name="weight">A row's weight, such as its sample count. By default all are alike.</param>
    /// <exception cref="BadRowException">
    /// A row has no round or no source, has a bad weight or the wrong length, or repeats an earlier round and source.
    /// </exception>
    /// <exception cref="ArgumentException">An option is bad, or the table is past a limit.</exception>
    /// <exception cref="NoDataException">The table has no usable value.</exception>
    public static Review<TRound> Of<TRow, TRound>(
        IEnumerable<TRow> rows,
        Func<TRow, TRound> round,
        Func<TRow, string> source,
        Func<TRow, double[]> values,
        ReviewOptions? options = null,
        Func<TRow, double>? weight = null) where TRound : notnull
    {
        Require.NotNull(rows, nameof(rows));
        Require.NotNull(round, nameof(round));
        Require.NotNull(source, nameof(source));
        Require.NotNull(values, nameof(values));
        var table = new ReportTable<TRound>();
        foreach (TRow row in rows)
        {
            table.Add(table.Count, round(row), source(row), values(row), weight?.Invoke(row));
        }
        return table.Review(options ?? new());
    }

    /// <summary>
    /// Reviews a matrix with a row for each round and a column for each source. A round's label is its row, from 0.
    /// </summary>
    /// <param name="table">NaN means "not reported".</param>
    /// <param name="sources">A name for each source. By default it is the source's number, from 0.</param>
    /// <param name="options">Null for the defaults.</param>
    /// <exception cref="ArgumentException">An option or a label is bad, or the table is past a limit.</exception>
    /// <exception cref="NoDataException">The table has no usable value.</exception>
    public static Review<int> Of(double[,] table, IEnumerable<string>? sources = null, ReviewOptions? options = null) =>
        OfArray(Positions(table), table, sources, options);

    /// <summary>Reviews an array of rounds, sources and values. A round's label is its place, from 0.</summary>
    /// <inheritdoc cref="Of(double[,], IEnumerable{string}, ReviewOptions)"/>
    public static Review<int> Of(
        double[,,] table, IEnumerable<string>? sources = null, ReviewOptions? options = null) =>
        OfArray(Positions(table), table, sources, options);

    /// <summary>Reviews a matrix with a row for each labelled round and a column for each source.</summary>
    /// <param name="rounds">A label for each row, such as its time.</param>
    /// <param name="table">NaN means "not reported".</param>
    /// <param name="sources">A name for each source. By default it is the source's number, from 0.</param>
    /// <param name="options">Null for the defaults.</param>
    /// <inheritdoc cref="Of(double[,], IEnumerable{string}, ReviewOptions)"/>
    public static Review<TRound> Of<TRound>(
        IEnumerable<TRound> rounds,
        double[,] table,
        IEnumerable<string>? sources = null,
        ReviewOptions? options = null) where TRound : notnull =>
        OfArray(rounds, table, sources, options);

    /// <summary>Reviews an array of labelled rounds, sources and values.</summary>
    /// <inheritdoc cref="Of{TRound}(IEnumerable{TRound}, double[,], IEnumerable{string}, ReviewOptions)"/>
    public static Review<TRound> Of<TRound>(
        IEnumerable<TRound> rounds,
        double[,,] table,
        IEnumerable<string>? sources = null,
        ReviewOptions? options = null) where TRound : notnull =>
        OfArray(rounds, table, sources, options);

    // The array is used again for each row.
    private static Func<TRow, double[]> AsReport<TRow>(Func<TRow, double?> value)
    {
        Require.NotNull(value, nameof(value));
        double[] report = new double[1];
        return row =>
        {
            report[0] = value(row) ?? double.NaN;
            return report;
        };
    }

    private static IEnumerable<int> Positions(Array table) => Enumerable.Range(0, table?.GetLength(0) ?? 0);

    private static Review<TRound> OfArray<TRound>(
        IEnumerable<TRound> rounds, Array table, IEnumerable<string>? sources, ReviewOptions? options)
        where TRound : notnull
    {
        Require.NotNull(rounds, nameof(rounds));
        Require.NotNull(table, nameof(table));
        TRound[] labels = [.. rounds];
        if (labels.Length != table.GetLength(0))
        {
            throw new ArgumentException($"rounds has {labels.Length} labels, but the table has {table.GetLength(0)}");
        }
        (int columns, int dim) = (table.GetLength(1), table.Rank == 3 ? table.GetLength(2) : 1);
        string[] names = [.. sources ?? Enumerable.Range(0, columns).Select(column => Text.Of(column))];
        if (names.Length != columns || names.Distinct().Count() != columns)
        {
            throw new ArgumentException($"sources must have a different name for each of the {columns} columns");
        }
        double[] values = new double[table.Length];
        Buffer.BlockCopy(table, 0, values, 0, checked(values.Length * sizeof(double)));
        var reports = new ReportTable<TRound>();
        for (int cell = 0; cell < labels.Length * columns; cell++)
        {
            int row = Math.DivRem(cell, columns, out int column);
            reports.Add(row, labels[row], names[column], values.AsSpan(cell * dim, dim), null);
        }
        return reports.Review(options ?? new());
    }
}
