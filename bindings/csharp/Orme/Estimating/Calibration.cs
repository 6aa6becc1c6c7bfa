namespace Orme;

/// <summary>What <see cref="Method.Adaptive"/> learns about each sound source, and corrects for.</summary>
public enum Calibration
{
    /// <summary>The default: nothing. Trusted sources count alike.</summary>
    None,

    /// <summary>How far each source reads high or low, so that the estimate does not jump when one drops out.</summary>
    Offset,

    /// <summary>How much each source scatters, so that a quiet one counts for more, up to a cap.</summary>
    Noise,

    /// <summary>Both the offset and the noise.</summary>
    Both,
}
