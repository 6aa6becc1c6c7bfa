namespace Orme;

/// <summary>What is weighted when a round is averaged.</summary>
public enum Combination
{
    /// <summary>The default: each value, so that a wild one is cut while the rest of its report counts.</summary>
    Values,

    /// <summary>
    /// Each report as a whole, so that ordered quantiles stay ordered and probabilities still sum to 1. A report with a
    /// missing value counts as absent. It cannot go with <see cref="Calibration.Offset"/> or
    /// <see cref="Calibration.Both"/>.
    /// </summary>
    Reports,
}
