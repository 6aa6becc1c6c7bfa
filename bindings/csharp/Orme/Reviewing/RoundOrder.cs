using System.Globalization;

namespace Orme;

/// <summary>A table's rounds in order, by the rule that <see cref="Review"/> states.</summary>
internal sealed class RoundOrder<TRound> where TRound : notnull
{
    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;
    private static readonly Type Type = Nullable.GetUnderlyingType(typeof(TRound)) ?? typeof(TRound);

    // ISO 8601, and a time of day alone.
    private static readonly string[] TimeFormats =
    [
        "yyyy-MM-dd", "yyyy-MM-dd HH:mmK", "yyyy-MM-dd HH:mm:ss.FFFFFFFK", "yyyy-MM-ddTHH:mmK",
        "yyyy-MM-ddTHH:mm:ss.FFFFFFFK", "H:mm", "H:mm:ss.FFFFFFF",
    ];

    /// <param name="distinct">The rounds' labels, in order of first appearance.</param>
    public RoundOrder(IReadOnlyList<TRound> distinct)
    {
        string[] texts = Spell(distinct);
        IEnumerable<int> all = Enumerable.Range(0, distinct.Count);
        IEnumerable<IEnumerable<int>> rounds;
        if (IsTime || IsNumber)
        {
            rounds = Singly(all.OrderBy(label => distinct[label]));
        }
        else if (ParseAll(texts, AsTime) is long[] times)
        {
            // Two spellings of one instant are one round.
            rounds = all.GroupBy(label => times[label]).OrderBy(instant => instant.Key);
        }
        else if (ParseAll(texts, AsNumber) is double[] numbers)
        {
            rounds = Singly(all.OrderBy(label => numbers[label]));
        }
        else
        {
            Ordered = "false";
            rounds = Singly(all);
        }

        Places = new int[distinct.Count];
        List<int> firsts = [];
        foreach (IEnumerable<int> labels in rounds)
        {
            foreach (int label in labels)
            {
                Places[label] = firsts.Count;
            }
            firsts.Add(labels.First());
        }
        Rounds = [.. firsts.Select(label => distinct[label])];
        Texts = [.. firsts.Select(label => texts[label])];
    }

    /// <summary>The value of the option `ordered` that suits the labels.</summary>
    public string Ordered { get; } = "auto";

    public TRound[] Rounds { get; }

    /// <summary>Each round as the sentences name it.</summary>
    public string[] Texts { get; }

    /// <summary>For each of the distinct labels, its round's place.</summary>
    public int[] Places { get; }

    // By name, as .NET Standard 2.0 lacks two of them.
    private static bool IsTime => Type.FullName is
        "System.DateTime" or "System.DateTimeOffset" or "System.DateOnly" or "System.TimeOnly" or "System.TimeSpan";

    private static bool IsNumber => !Type.IsEnum && Type.GetTypeCode(Type) is >= TypeCode.SByte and <= TypeCode.Decimal;

    private static IEnumerable<IEnumerable<int>> Singly(IEnumerable<int> labels) =>
        labels.Select(label => Enumerable.Repeat(label, 1));

    private static string[] Spell(IReadOnlyList<TRound> labels)
    {
        bool datesAlone = labels.All(label =>
            label is DateTime { TimeOfDay.Ticks: 0 } or DateTimeOffset { TimeOfDay.Ticks: 0 });
        string? format = Type.FullName switch
        {
            "System.DateTime" or "System.DateTimeOffset" => datesAlone ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss.FFFFFFF",
            "System.DateOnly" => "yyyy-MM-dd",
            "System.TimeOnly" => "HH:mm:ss.FFFFFFF",
            _ => null,
        };
        return [.. labels.Select(label =>
            format == null ? Text.Of(label) : ((IFormattable)label).ToString(format, Invariant))];
    }

    private static long? AsTime(string text) => DateTime.TryParseExact(
        text,
        TimeFormats,
        Invariant,
        DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal | DateTimeStyles.NoCurrentDateDefault,
        out DateTime time) ? time.Ticks : null;

    private static double? AsNumber(string text) =>
        double.TryParse(text, NumberStyles.Float, Invariant, out double number) && Math.Abs(number) <= double.MaxValue
            ? number
            : null;

    private static T[]? ParseAll<T>(string[] texts, Func<string, T?> parse) where T : struct
    {
        T[] parsed = [.. texts.Select(parse).TakeWhile(value => value != null).Select(value => value!.Value)];
        return parsed.Length == texts.Length ? parsed : null;
    }
}
