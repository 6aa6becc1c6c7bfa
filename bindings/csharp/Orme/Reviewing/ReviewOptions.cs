namespace Orme;

/// <summary>The options of a <see cref="Review"/>. One left null takes its default.</summary>
public sealed record ReviewOptions
{
    /// <summary>
    /// Whether the order of the rounds means something, as it does for times and does not for rated items. Without an
    /// order there are no episodes. By default it follows the rounds' labels; see <see cref="Review"/>.
    /// </summary>
    public bool? Ordered { get; set; }

    /// <summary>A gap, in the data's unit, that is never a fault; 0 by default.</summary>
    public double? Tolerance { get; set; }

    /// <summary>What to do when a source reports twice in a round; by default the table is refused.</summary>
    public Duplicates? Duplicates { get; set; }

    /// <inheritdoc cref="EstimatorOptions.Epsilon"/>
    public double? Epsilon { get; set; }

    /// <inheritdoc cref="EstimatorOptions.Minimum"/>
    public double? Minimum { get; set; }

    /// <inheritdoc cref="EstimatorOptions.Maximum"/>
    public double? Maximum { get; set; }

    /// <inheritdoc cref="EstimatorOptions.Angles"/>
    public IReadOnlyList<int>? Angles { get; set; }

    /// <inheritdoc cref="EstimatorOptions.Turn"/>
    public double? Turn { get; set; }

    /// <inheritdoc cref="EstimatorOptions.SignedAngles"/>
    public bool? SignedAngles { get; set; }

    /// <summary>A name for each value in a report, such as "celsius", for the sentences to use.</summary>
    public IReadOnlyList<string>? Coordinates { get; set; }

    /// <summary>The most suspects that the summary explains; 10 by default.</summary>
    public int SuspectsInSummary { get; set; } = 10;

    /// <summary>The most threads to use, or 0 for OpenMP's default. Results are the same at any count.</summary>
    public int Threads { get; set; }

    internal OptionsHandle Parse(string orderOfLabels) => OptionsHandle.Of(
    [
        ("ordered", (object?)Ordered ?? orderOfLabels),
        ("tolerance", Tolerance),
        ("duplicates", Duplicates),
        ("epsilon", Epsilon),
        ("minimum", Minimum),
        ("maximum", Maximum),
        ("angles", Angles),
        ("turn", Turn),
        ("signed_angles", SignedAngles),
    ]);
}
