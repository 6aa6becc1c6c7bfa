namespace Orme;

/// <summary>
/// The options of an <see cref="Estimator"/>. One left null takes its default. The estimator's constructor checks them,
/// and refuses one that the method does not use.
/// </summary>
public record EstimatorOptions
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
    /// default. Turn it off if sound sources form clusters, and you are sure that at most epsilon of all are bad.
    /// </summary>
    public bool? Safeguard { get; set; }

    /// <summary>
    /// What <see cref="Method.Adaptive"/> learns of how sound sources differ, and corrects for; nothing by default.
    /// </summary>
    public Calibration? Calibrate { get; set; }

    /// <summary>Whether values are weighted one by one, which is the default, or reports as a whole.</summary>
    public Combination? Combine { get; set; }

    /// <summary>
    /// The sound standard deviation, or the unit of the tail bound. <see cref="Method.Adaptive"/> takes it as a floor
    /// under the scale that it learns, <see cref="Method.Binary"/> has none, and the other methods require it.
    /// </summary>
    public double? Scale { get; set; }

    /// <summary>
    /// The tail bound of <see cref="Method.Filter"/>, <see cref="Method.Nonparametric"/> or <see cref="Method.Block"/>;
    /// <see cref="Tail.Subgaussian"/> by default.
    /// </summary>
    public Tail? Tail { get; set; }

    /// <summary>For <see cref="Method.Binary"/>, an upper bound on every sound mean; 1 by default.</summary>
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

    /// <summary>
    /// Whether <see cref="Method.Adaptive"/> records what <see cref="Estimator.GetCutValues"/> and
    /// <see cref="Estimator.GetSafeguardShift"/> tell; false by default.
    /// </summary>
    public bool? Explain { get; set; }

    /// <summary>
    /// Whether sources are also judged as the rounds come, which raises alerts. It changes no estimate. By default it
    /// is true for a <see cref="Feed"/>, and false for an <see cref="Estimator"/>.
    /// </summary>
    public bool? Health { get; set; }

    /// <summary>With <see cref="Health"/>, a gap, in the data's unit, that is never a fault; 0 by default.</summary>
    public double? Tolerance { get; set; }

    /// <summary>The coordinates that are directions, such as compass headings, counted from 0.</summary>
    public IReadOnlyList<int>? Angles { get; set; }

    /// <summary>A full turn, in the unit of the <see cref="Angles"/>; 360 by default.</summary>
    public double? Turn { get; set; }

    /// <summary>Whether an angle's estimate lies within half a turn of 0. By default it runs from 0 up.</summary>
    public bool? SignedAngles { get; set; }

    /// <summary>The first value of <see cref="Estimator.Threads"/>.</summary>
    public int Threads { get; set; }

    internal virtual (string Name, object? Value)[] Entries =>
    [
        ("method", Method),
        ("epsilon", Epsilon),
        ("minimum", Minimum),
        ("maximum", Maximum),
        ("window", Window),
        ("safeguard", Safeguard),
        ("calibrate", Calibrate),
        ("combine", Combine),
        ("scale", Scale),
        ("tail", Tail?.Bound),
        ("moments", Tail?.MomentCount),
        ("gamma", Gamma),
        ("horizon", Horizon),
        ("min_group", MinGroup),
        ("label_noise", LabelNoise),
        ("directions", Directions),
        ("seed", Seed),
        ("explain", Explain),
        ("health", Health),
        ("tolerance", Tolerance),
        ("angles", Angles),
        ("turn", Turn),
        ("signed_angles", SignedAngles),
    ];

    internal EstimatorHandle Create(int sources)
    {
        using OptionsHandle parsed = OptionsHandle.Of(Entries);
        Native.orme_create((nuint)sources, parsed, out EstimatorHandle estimator);
        return estimator;
    }
}
