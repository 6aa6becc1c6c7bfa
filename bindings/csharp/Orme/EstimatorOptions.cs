namespace Orme;

/// <summary>
/// The options of an <see cref="Estimator"/>. One left null takes its default. The estimator's constructor checks them,
/// and refuses one that the method does not use.
/// </summary>
public sealed record EstimatorOptions
{
    /// <summary>The method; <see cref="Method.Adaptive"/> by default.</summary>
    public Method? Method { get; set; }

    /// <summary>The largest share of bad sources, at least 0 and below 0.5; 0.1 by default.</summary>
    public double? Epsilon { get; set; }

    /// <summary>A value below this counts as missing.</summary>
    public double? Minimum { get; set; }

    /// <summary>A value above this counts as missing.</summary>
    public double? Maximum { get; set; }

    /// <summary>The rounds that <see cref="Method.Adaptive"/> remembers; 512 by default.</summary>
    public long? Window { get; set; }

    /// <summary>
    /// Whether <see cref="Method.Adaptive"/> keeps the estimate near the median whatever a minority does; true by
    /// default. Turn it off if honest sources form clusters, and you are sure that at most epsilon of all are bad.
    /// </summary>
    public bool? Safeguard { get; set; }

    /// <summary>
    /// What <see cref="Method.Adaptive"/> learns of how honest sources differ, and corrects for; nothing by default.
    /// </summary>
    public Calibration? Calibrate { get; set; }

    /// <summary>Whether values are weighted one by one, which is the default, or reports as a whole.</summary>
    public Combination? Combine { get; set; }

    /// <summary>
    /// The honest standard deviation, or the unit of the tail bound. <see cref="Method.Adaptive"/> takes it as a floor
    /// under the scale that it learns, <see cref="Method.Binary"/> has none, and the other methods require it.
    /// </summary>
    public double? Scale { get; set; }

    /// <summary>
    /// The tail bound of <see cref="Method.Filter"/>, <see cref="Method.Nonparametric"/> or <see cref="Method.Block"/>;
    /// <see cref="Tail.Subgaussian"/> by default.
    /// </summary>
    public Tail? Tail { get; set; }

    /// <summary>For <see cref="Method.Binary"/>, an upper bound on every honest mean; 1 by default.</summary>
    public double? Gamma { get; set; }

    /// <summary>
    /// The rounds expected, which sets the grid of <see cref="Method.Nonparametric"/> and <see cref="Method.Block"/>;
    /// 100 by default. More may be pushed.
    /// </summary>
    public long? Horizon { get; set; }

    /// <summary>
    /// A product method splits a group only if its largest child keeps this many sources; 64 by default, and 1 is the
    /// paper's rule.
    /// </summary>
    public long? MinGroup { get; set; }

    /// <summary>The paper's randomising step in the product methods; false by default.</summary>
    public bool? LabelNoise { get; set; }

    /// <summary>
    /// The unit directions of <see cref="Method.Block"/>; by default their number follows the dimension.
    /// </summary>
    public int? Directions { get; set; }

    /// <summary>Seeds the label noise and the directions of the product methods; 0 by default.</summary>
    public ulong? Seed { get; set; }

    /// <summary>The first value of <see cref="Estimator.Threads"/>.</summary>
    public int Threads { get; set; }

    internal EstimatorHandle Create(int sources)
    {
        (string Name, object? Value)[] options =
        [
            ("method", Method?.ToString().ToLowerInvariant()),
            ("epsilon", Epsilon),
            ("minimum", Minimum),
            ("maximum", Maximum),
            ("window", Window),
            ("safeguard", Safeguard),
            ("calibrate", Calibrate?.ToString().ToLowerInvariant()),
            ("combine", Combine?.ToString().ToLowerInvariant()),
            ("scale", Scale),
            ("tail", Tail?.Bound),
            ("moments", Tail?.MomentCount),
            ("gamma", Gamma),
            ("horizon", Horizon),
            ("min_group", MinGroup),
            ("label_noise", LabelNoise),
            ("directions", Directions),
            ("seed", Seed),
        ];
        Loader.Load();
        Native.orme_options_create(out OptionsHandle parsed);
        using (parsed)
        {
            foreach ((string name, object? value) in options.Where(option => option.Value != null))
            {
                Native.orme_options_set(parsed, name, Text.Of(value!));
            }
            Native.orme_create((nuint)sources, parsed, out EstimatorHandle estimator);
            return estimator;
        }
    }
}
