namespace Orme;

/// <summary>How one source of a feed stands now.</summary>
/// <param name="Key">The key.</param>
/// <param name="Source">The source.</param>
/// <param name="IsFaulty">Whether it is held to be faulty on some coordinate.</param>
/// <param name="IsSilent">Whether it has stopped sending.</param>
/// <param name="Trust">How much it counts in the mean, from 0 to 1; NaN if the method gives no trust.</param>
/// <param name="Reports">The closed rounds that it was in.</param>
/// <param name="LastTime">The time of its latest reading, in UTC.</param>
public sealed record SourceStatus(
    string Key, string Source, bool IsFaulty, bool IsSilent, double Trust, long Reports, DateTimeOffset LastTime)
{
    internal static SourceStatus[] AllIn(Table table)
    {
        (string[] key, string[] source) = (table.Texts("key"), table.Texts("source"));
        (long[] faulty, long[] silent) = (table.Integers("faulty"), table.Integers("silent"));
        (double[] trust, long[] reports) = (table.Numbers("trust"), table.Integers("reports"));
        DateTimeOffset[] last = table.Times("last_time");
        return table.Select(i =>
            new SourceStatus(key[i], source[i], faulty[i] != 0, silent[i] != 0, trust[i], reports[i], last[i]));
    }
}
