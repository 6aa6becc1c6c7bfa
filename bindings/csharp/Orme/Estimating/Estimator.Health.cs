namespace Orme;

// Which sources are faulty, with the option Health.
public sealed unsafe partial class Estimator
{
    /// <summary>
    /// An alert was raised or cleared. This needs <see cref="EstimatorOptions.Health"/>. Handlers run on the thread
    /// that pushed, before the push returns and while other threads wait. If one throws, the others still run, the
    /// round stays taken, and the push throws an <see cref="AggregateException"/>.
    /// </summary>
    public event EventHandler<EstimatorAlert>? Alerted;

    /// <summary>For each source, whether it is now held to be faulty on some coordinate.</summary>
    /// <exception cref="NotSupportedException"><see cref="EstimatorOptions.Health"/> is not set.</exception>
    public bool[] GetFaulty() => Array.ConvertAll(Read<byte>(Native.orme_faulty, () => SourceCount), flag => flag != 0);

    /// <inheritdoc cref="GetFaulty"/>
    /// <exception cref="InvalidOperationException">Sources are known by position.</exception>
    public IReadOnlyDictionary<string, bool> GetFaultyByName() => ByName(GetFaulty);

    /// <summary>The alerts that the last round raised or cleared.</summary>
    /// <exception cref="NotSupportedException"><see cref="EstimatorOptions.Health"/> is not set.</exception>
    public IReadOnlyList<EstimatorAlert> GetAlerts() => Use(open =>
    {
        using Table table = Table.Of(open, Native.orme_events);
        (int[] source, int[] coordinate) = (table.Indexes("source"), table.Indexes("coordinate"));
        AlertChange[] change = table.Members<AlertChange>("event");
        FaultKind[] kind = table.Members<FaultKind>("kind");
        (long[] since, double[] size, string[] sentence) =
            (table.Integers("since"), table.Numbers("size"), table.Texts("sentence"));
        return table.Select(i => new EstimatorAlert(
            change[i], source[i], NameOf(source[i]), coordinate[i], since[i], kind[i], size[i], sentence[i]));
    });

    private string? NameOf(int source) => Native.orme_source_name(handle, (nuint)source);
}

/// <summary>An alert that a round raised or cleared.</summary>
/// <param name="Change">Whether it was raised or cleared.</param>
/// <param name="Source">The source's place in the results.</param>
/// <param name="SourceName">Its name, or null if sources are known by position.</param>
/// <param name="Coordinate">The value in its report that is at fault, from 0.</param>
/// <param name="Since">The first round at fault, from 0.</param>
/// <param name="Kind">What is wrong.</param>
/// <param name="Size">How far the source reads above the others, in the data's unit.</param>
/// <param name="Sentence">The fault in plain words, such as "stuck at 85".</param>
public sealed record EstimatorAlert(
    AlertChange Change,
    int Source,
    string? SourceName,
    int Coordinate,
    long Since,
    FaultKind Kind,
    double Size,
    string Sentence);
