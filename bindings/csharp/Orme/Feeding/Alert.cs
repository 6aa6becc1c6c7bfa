namespace Orme;

/// <summary>An alert that a feed raised or cleared.</summary>
/// <param name="Change">Whether it was raised or cleared.</param>
/// <param name="Key">The key.</param>
/// <param name="Source">The source.</param>
/// <param name="Coordinate">The value in its readings that is at fault, from 0; null for silence or a clock.</param>
/// <param name="Time">The start of the round that brought the change, in UTC.</param>
/// <param name="Since">The start of the first round at fault, in UTC.</param>
/// <param name="Kind">What is wrong.</param>
/// <param name="Size">How far the source reads above the others, in the data's unit; NaN with no coordinate.</param>
/// <param name="Sentence">The fault in plain words, such as "stuck at 85".</param>
public sealed record Alert(
    AlertChange Change,
    string Key,
    string Source,
    int? Coordinate,
    DateTimeOffset Time,
    DateTimeOffset Since,
    FaultKind Kind,
    double Size,
    string Sentence)
{
    internal static Alert[] AllIn(Table table)
    {
        (string[] key, string[] source) = (table.Texts("key"), table.Texts("source"));
        (DateTimeOffset[] time, DateTimeOffset[] since) = (table.Times("time"), table.Times("since"));
        AlertChange[] change = table.Members<AlertChange>("event");
        int?[] coordinate = Array.ConvertAll(table.Indexes("coordinate"), index => index < 0 ? null : (int?)index);
        (FaultKind[] kind, double[] size, string[] sentence) =
            (table.Members<FaultKind>("kind"), table.Numbers("size"), table.Texts("sentence"));
        return table.Select(i =>
            new Alert(change[i], key[i], source[i], coordinate[i], time[i], since[i], kind[i], size[i], sentence[i]));
    }
}
