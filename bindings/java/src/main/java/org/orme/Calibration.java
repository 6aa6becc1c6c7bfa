package org.orme;

/** What {@link Method#ADAPTIVE} learns about each sound source, and corrects for in the average. */
public enum Calibration {
    /** The default: nothing. Trusted sources count alike. */
    NONE,
    /** How far each source reads high or low, so that the estimate does not jump when one drops out. */
    OFFSET,
    /** How much each source scatters, so that a quiet one counts for more, up to a cap. */
    NOISE,
    /** Both the offset and the noise. */
    BOTH
}
