namespace Orme;

/// <summary>The result of one round of one key.</summary>
/// <param name="Key">The key.</param>
/// <param name="Time">The round's start, in UTC.</param>
/// <param name="Estimate">The sound sources' mean, for each coordinate; NaN for one that nobody reported.</param>
/// <param name="StandardError">The standard deviation that chance gives each estimate.</param>
/// <param name="Reports">The number of sources in the round.</param>
/// <param name="Warnings">What qualifies the result.</param>
public sealed record ClosedRound(
    string Key, DateTimeOffset Time, double[] Estimate, double[] StandardError, int Reports, Warnings Warnings)
{
    internal static ClosedRound[] AllIn(Table table, int dim)
    {
        (string[] key, DateTimeOffset[] time) = (table.Texts("key"), table.Times("time"));
        (double[] estimate, double[] error) = (table.Numbers("estimate", dim), table.Numbers("standard_error", dim));
        (int[] reports, int[] warnings) = (table.Indexes("reports"), table.Indexes("warnings"));
        double[] Row(double[] column, int i) => column.AsSpan(i * dim, dim).ToArray();
        return table.Select(i =>
            new ClosedRound(key[i], time[i], Row(estimate, i), Row(error, i), reports[i], (Warnings)warnings[i]));
    }
}
