namespace Orme;

// A table that holds several panels, such as one for each site.
public static partial class Review
{
    /// <summary>Reviews each group of rows by itself. Each row is a report of one value.</summary>
    /// <param name="rows">The table. It is read once.</param>
    /// <param name="group">A row's group, such as its site. A tuple joins several columns.</param>
    /// <param name="round">What a row is about, such as its time or the item rated.</param>
    /// <param name="source">Who reported it. Sources are compared only within a group.</param>
    /// <param name="value">What was reported. Null and NaN mean "not reported".</param>
    /// <param name="options">Null for the defaults.</param>
    /// <param name="weight">A row's weight, such as its sample count. By default all are alike.</param>
    /// <exception cref="BadRowException">
    /// A row has no group, round or source, has a bad weight, or repeats a round and source of its group.
    /// </exception>
    /// <exception cref="ArgumentException">An option is bad, or a group is past a limit.</exception>
    /// <exception cref="NoDataException">No group has a usable value.</exception>
    public static GroupReviews<TGroup, TRound> ByGroup<TRow, TGroup, TRound>(
        IEnumerable<TRow> rows,
        Func<TRow, TGroup> group,
        Func<TRow, TRound> round,
        Func<TRow, string> source,
        Func<TRow, double?> value,
        ReviewOptions? options = null,
        Func<TRow, double>? weight = null) where TGroup : notnull where TRound : notnull =>
        ByGroup(rows, group, round, source, AsReport(value), options, weight);

    /// <summary>Reviews each group of rows by itself. Each row is a report of several values.</summary>
    /// <param name="rows">The table. It is read once.</param>
    /// <param name="group">A row's group, such as its site. A tuple joins several columns.</param>
    /// <param name="round">What a row is about, such as its time or the item rated.</param>
    /// <param name="source">Who reported it. Sources are compared only within a group.</param>
    /// <param name="values">What was reported, with one length within a group. NaN means "not reported".</param>
    /// <param name="options">Null for the defaults.</param>
    /// <param name="weight">A row's weight, such as its sample count. By default all are alike.</param>
    /// <exception cref="BadRowException">
    /// A row has no group, round or source, has a bad weight or length, or repeats a round and source of its group.
    /// </exception>
    /// <exception cref="ArgumentException">An option is bad, or a group is past a limit.</exception>
    /// <exception cref="NoDataException">No group has a usable value.</exception>
    public static GroupReviews<TGroup, TRound> ByGroup<TRow, TGroup, TRound>(
        IEnumerable<TRow> rows,
        Func<TRow, TGroup> group,
        Func<TRow, TRound> round,
        Func<TRow, string> source,
        Func<TRow, double[]> values,
        ReviewOptions? options = null,
        Func<TRow, double>? weight = null) where TGroup : notnull where TRound : notnull
    {
        Require.NotNull(rows, nameof(rows));
        Require.NotNull(group, nameof(group));
        Require.NotNull(round, nameof(round));
        Require.NotNull(source, nameof(source));
        Require.NotNull(values, nameof(values));
        Dictionary<TGroup, ReportTable<TRound>> tables = [];
        List<TGroup> groups = [];
        int at = 0;
        foreach (TRow row in rows)
        {
            TGroup key = group(row);
            if (key is null or "" or double.NaN or float.NaN)
            {
                throw new BadRowException(at, $"row {at} has no group");
            }
            if (!tables.TryGetValue(key, out ReportTable<TRound>? table))
            {
                tables.Add(key, table = new());
                groups.Add(key);
            }
            table.Add(at++, round(row), source(row), values(row), weight?.Invoke(row));
        }
        return new(groups, key => tables[key].Review(options ?? new()));
    }
}
