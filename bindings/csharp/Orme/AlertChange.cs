namespace Orme;

/// <summary>What happened to an alert.</summary>
public enum AlertChange
{
    /// <summary>The source is now held to be faulty.</summary>
    Raised,

    /// <summary>The source is sound again.</summary>
    Cleared,
}
