namespace Orme;

/// <summary>What one source measured at one time.</summary>
/// <param name="Key">What was measured, such as a room. Sources are compared only within a key. It may be "".</param>
/// <param name="Source">Who measured it.</param>
/// <param name="Time">When.</param>
/// <param name="Values">It has <see cref="Feed.Dim"/> values. NaN means "not reported".</param>
/// <param name="Weight">It scales the source's share of the mean, as a sample count would.</param>
public sealed record Reading(string Key, string Source, DateTimeOffset Time, double[] Values, double Weight = 1)
{
    /// <summary>A reading of one value.</summary>
    /// <param name="key">What was measured.</param>
    /// <param name="source">Who measured it.</param>
    /// <param name="time">When.</param>
    /// <param name="value">The value.</param>
    public Reading(string key, string source, DateTimeOffset time, double value) : this(key, source, time, [value])
    {
    }
}
