namespace Orme;

/// <summary>A bound on how far sound values stray from their mean, in units of the scale.</summary>
public sealed record Tail
{
    private Tail(string bound, double? momentCount = null) => (Bound, MomentCount) = (bound, momentCount);

    /// <summary>The default: tails no heavier than a normal distribution's.</summary>
    public static Tail Subgaussian { get; } = new("subgaussian");

    internal string Bound { get; }

    internal double? MomentCount { get; }

    /// <summary>The bound that follows from bounded moments.</summary>
    /// <param name="count">
    /// How many are bounded; 2 is bounded covariance, which only <see cref="Method.Filter"/> takes.
    /// </param>
    public static Tail Moments(double count) => new("moments", count);

    /// <summary>Any bound, for <see cref="Method.Nonparametric"/> and <see cref="Method.Block"/>.</summary>
    /// <param name="points">
    /// Rising distances from the mean, each with the greatest chance that a sound value strays further.
    /// </param>
    public static Tail Points(params (double Distance, double Chance)[] points) =>
        new(string.Join(",", points.Select(point => $"{Text.Of(point.Distance)}:{Text.Of(point.Chance)}")));

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"{MomentCount} {Bound}").TrimStart();
}
