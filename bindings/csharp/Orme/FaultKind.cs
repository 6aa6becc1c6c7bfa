namespace Orme;

/// <summary>What is wrong with a source.</summary>
public enum FaultKind
{
    /// <summary>It disagrees with the others, in no one clear way.</summary>
    Unclear,

    /// <summary>It reads high or low by a steady amount.</summary>
    Offset,

    /// <summary>Its gap from the others keeps growing.</summary>
    Drift,

    /// <summary>It moves more or less with the level than the others do.</summary>
    Gain,

    /// <summary>It scatters more than the others.</summary>
    Noisy,

    /// <summary>Some of its values are wild, and the rest are sound.</summary>
    Spikes,

    /// <summary>It repeats one value while the others move.</summary>
    Stuck,

    /// <summary>It reads what the others read some rounds before.</summary>
    Lag,

    /// <summary>It leans the same way as a group of other sources.</summary>
    Together,

    /// <summary>It has stopped sending. Only a <see cref="Feed"/> reports this.</summary>
    Silent,

    /// <summary>Its clock is far ahead, so its readings are refused. Only a <see cref="Feed"/> reports this.</summary>
    Clock,
}
