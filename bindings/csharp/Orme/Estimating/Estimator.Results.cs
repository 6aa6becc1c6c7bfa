namespace Orme;

// What an estimator tells.
public sealed unsafe partial class Estimator
{
    private delegate int Reader<T>(EstimatorHandle estimator, T* values, nuint count) where T : unmanaged;

    /// <summary>The rounds taken so far.</summary>
    public long RoundCount => (long)Use(Native.orme_round_count);

    /// <summary>The sources known.</summary>
    public int SourceCount => (int)Use(Native.orme_source_count);

    /// <summary>The length of a row in the last round, or 0 before the first.</summary>
    public int Dim => checked((int)Use(Native.orme_dim));

    /// <summary>Whether sources are known by name, and not by position.</summary>
    public bool HasNamedSources => Use(Native.orme_has_named_sources) != 0;

    /// <summary>What qualifies the last round's result.</summary>
    public Warnings Warnings => (Warnings)Use(Native.orme_warnings);

    /// <summary>The last round's estimate.</summary>
    /// <exception cref="NoDataException">No round has been pushed.</exception>
    public double[] GetEstimate() => Read<double>(Native.orme_estimate, () => Dim);

    /// <summary>Writes the last round's estimate.</summary>
    /// <param name="destination">It has exactly <see cref="Dim"/> values.</param>
    /// <exception cref="NoDataException">No round has been pushed.</exception>
    public void CopyEstimateTo(Span<double> destination) => Fill(Native.orme_estimate, destination);

    /// <inheritdoc cref="CopyEstimateTo(Span{double})"/>
    public void CopyEstimateTo(Span<float> destination) => Fill(Native.orme_estimate_f32, destination);

    /// <summary>
    /// The estimate's standard errors. They cover sampling noise only, and are NaN under two reports.
    /// </summary>
    /// <exception cref="NoDataException">No round has been pushed.</exception>
    public double[] GetStandardError() => Read<double>(Native.orme_standard_error, () => Dim);

    /// <summary>Each source's trust over the window, from 0 to 1.</summary>
    /// <exception cref="NotSupportedException">The method is a product method.</exception>
    public double[] GetTrust() => Read<double>(Native.orme_trust, () => SourceCount);

    /// <inheritdoc cref="GetTrust"/>
    /// <exception cref="InvalidOperationException">Sources are known by position.</exception>
    public IReadOnlyDictionary<string, double> GetTrustByName() => ByName(GetTrust);

    /// <summary>
    /// Each source's share of the mean in the last round. They sum to 1. They reproduce the estimate only with
    /// <see cref="Combination.Reports"/>, as values are otherwise also clipped one by one.
    /// </summary>
    /// <exception cref="NoDataException">No round has been pushed.</exception>
    /// <exception cref="NotSupportedException">The method is a product method.</exception>
    public double[] GetRoundWeights() => Read<double>(Native.orme_round_weights, () => SourceCount);

    /// <inheritdoc cref="GetRoundWeights"/>
    /// <exception cref="InvalidOperationException">Sources are known by position.</exception>
    public IReadOnlyDictionary<string, double> GetRoundWeightsByName() => ByName(GetRoundWeights);

    /// <summary>
    /// How far each source reads high, for each coordinate of the last round. The trusted sources' offsets sum to zero.
    /// </summary>
    /// <exception cref="NoDataException">No round has been pushed.</exception>
    /// <exception cref="NotSupportedException">The estimator does not calibrate offsets.</exception>
    public double[][] GetSourceOffsets() => Use<double[][]>(_ =>
    {
        (int sources, int dim) = (SourceCount, Dim);
        double[] all = Read<double>(
            (open, values, _) => Native.orme_source_offsets(open, values, (nuint)sources, (nuint)dim),
            () => checked(sources * dim));
        return [.. Enumerable.Range(0, sources).Select(source => all.AsSpan(source * dim, dim).ToArray())];
    });

    /// <inheritdoc cref="GetSourceOffsets"/>
    /// <exception cref="InvalidOperationException">Sources are known by position.</exception>
    public IReadOnlyDictionary<string, double[]> GetSourceOffsetsByName() => ByName(GetSourceOffsets);

    /// <summary>Each source's noise over the typical trusted source's. It is NaN where it is not known yet.</summary>
    /// <exception cref="NotSupportedException">The estimator does not calibrate noise.</exception>
    public double[] GetSourceNoise() => Read<double>(Native.orme_source_noise, () => SourceCount);

    /// <inheritdoc cref="GetSourceNoise"/>
    /// <exception cref="InvalidOperationException">Sources are known by position.</exception>
    public IReadOnlyDictionary<string, double> GetSourceNoiseByName() => ByName(GetSourceNoise);

    /// <summary>For each source, the number of rounds in which it sent a usable value.</summary>
    public long[] GetReportCounts() => Read<long>(Native.orme_report_counts, () => SourceCount);

    /// <summary>The names, in order of first arrival.</summary>
    /// <exception cref="InvalidOperationException">Sources are known by position.</exception>
    public string[] GetSourceNames() => UseNames(open =>
        Enumerable.Range(0, SourceCount).Select(index => Native.orme_source_name(open, (nuint)index)).ToArray());

    /// <summary>
    /// A source's place in the results, or -1 if it is unknown. It holds until a source is forgotten.
    /// </summary>
    /// <param name="name">The source's name.</param>
    /// <exception cref="InvalidOperationException">Sources are known by position.</exception>
    public int IndexOf(string name) => UseNames(open =>
    {
        try
        {
            Native.orme_find_source(open, name, out nuint index);
            return (int)index;
        }
        catch (ArgumentException) when (name != null)
        {
            return -1;
        }
    });

    /// <summary>The options in force, given or default, with the names and the spelling of the C API.</summary>
    public IReadOnlyDictionary<string, string> GetOptions() =>
        Use(open => OptionsHandle.InForce(open, Native.orme_get_option));

    // The array is sized and filled in one turn, so that no push comes between.
    private T[] Read<T>(Reader<T> reader, Func<int> count) where T : unmanaged => Use(_ =>
    {
        var values = new T[count()];
        Fill(reader, values);
        return values;
    });

    private void Fill<T>(Reader<T> reader, Span<T> destination) where T : unmanaged
    {
        lock (handle)
        {
            // An empty span still gets a pointer, so that the error is about its length.
            T unused = default;
            fixed (T* values = destination)
            {
                reader(Open, values == null ? &unused : values, (nuint)destination.Length);
            }
        }
    }

    private Dictionary<string, T> ByName<T>(Func<T[]> result) =>
        Use(_ => GetSourceNames().Zip(result(), (name, value) => (name, value))
            .ToDictionary(pair => pair.name, pair => pair.value));
}
