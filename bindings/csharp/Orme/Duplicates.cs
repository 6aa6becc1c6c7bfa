namespace Orme;

/// <summary>What to do when a source reports twice in one round.</summary>
public enum Duplicates
{
    /// <summary>Refuse the second report. This is a review's default.</summary>
    Error,

    /// <summary>Average them. This is a feed's default.</summary>
    Mean,

    /// <summary>Keep the first.</summary>
    First,

    /// <summary>Keep the last.</summary>
    Last,
}
