namespace Orme;

/// <summary>
/// How an estimator works. Binary, Gaussian, Nonparametric and Block, the product methods, are for independent rounds,
/// and rate no source.
/// </summary>
public enum Method
{
    /// <summary>It learns the scale, spares sound variety, and forgives a source once the window has passed.</summary>
    Adaptive,

    /// <summary>
    /// Algorithm 1 of Kane, Diakonikolas, Xiao and Liu, "Online Robust Mean Estimation". It needs the scale.
    /// </summary>
    Filter,

    /// <summary>For values that are 0 or 1.</summary>
    Binary,

    /// <summary>For normal values of a known scale.</summary>
    Gaussian,

    /// <summary>For values with a known tail bound.</summary>
    Nonparametric,

    /// <summary>For a few coordinates that are correlated within a round, with a known tail bound.</summary>
    Block,

    /// <summary>
    /// For long reports from sound sources that differ a lot, such as federated clients that hold unlike data. It clips
    /// a far report and does not drop it, and it weighs down sources that point the same way as unusually many others.
    /// </summary>
    Diverse,
}
