namespace Orme;

/// <summary>What qualifies a round's result. A warning is no failure.</summary>
[Flags]
public enum Warnings
{
    /// <summary>Nothing does.</summary>
    None = 0,

    /// <summary>More sources look bad than epsilon allows. Raise it, or check the data.</summary>
    EpsilonExceeded = Native.ORME_WARN_EPSILON_EXCEEDED,

    /// <summary>Some coordinate had under three reports.</summary>
    FewReports = Native.ORME_WARN_FEW_REPORTS,

    /// <summary>Some coordinate had no report, and is estimated as NaN.</summary>
    EmptyCoordinate = Native.ORME_WARN_EMPTY_COORDINATE,

    /// <summary>
    /// A value was infinite, out of range, or not 0 or 1 under <see cref="Method.Binary"/>, and counted as missing.
    /// </summary>
    InvalidValue = Native.ORME_WARN_INVALID_VALUE,

    /// <summary>A product method has stopped splitting its groups.</summary>
    GroupsExhausted = Native.ORME_WARN_GROUPS_EXHAUSTED,

    /// <summary>Values from trusted sources were cut as wild. If such values are real, set the scale.</summary>
    ValuesCut = Native.ORME_WARN_VALUES_CUT,

    /// <summary>
    /// The sources form two equal groups far apart, and the estimate suits neither. <see cref="Estimator.GetCamps"/>
    /// names them.
    /// </summary>
    TwoCamps = Native.ORME_WARN_TWO_CAMPS,

    /// <summary>Much of many sources' long reports was cut. <see cref="Method.Diverse"/> may suit them.</summary>
    UnlikeSources = Native.ORME_WARN_UNLIKE_SOURCES,
}

/// <summary>Puts <see cref="Warnings"/> into words.</summary>
public static class WarningsExtensions
{
    /// <summary>The meaning of each warning in plain words, for a log.</summary>
    /// <param name="warnings">Any number of them.</param>
    public static IReadOnlyList<string> Describe(this Warnings warnings)
    {
        Loader.Load();
        IEnumerable<uint> bits = Enumerable.Range(0, 32).Select(shift => (uint)warnings & (1u << shift));
        return [.. bits.Select(Native.orme_warning_text).Where(text => text != null)];
    }
}
