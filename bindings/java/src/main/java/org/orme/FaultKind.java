package org.orme;

/** What is wrong with a source. */
public enum FaultKind {
    /** It reads high or low by a steady amount. */
    OFFSET,
    /** It moves further and further from the others. */
    DRIFT,
    /** It moves more or less with the level than the others do. */
    GAIN,
    /** It scatters far more than the others. */
    NOISY,
    /** It is sound, but for single wild values. */
    SPIKES,
    /** It repeats one value while the level moves. */
    STUCK,
    /** It follows the others, some rounds late. */
    LAG,
    /** It leans the same way as some other sources. */
    TOGETHER,
    /** It disagrees with the others in none of these ways. */
    UNCLEAR,
    /** It has stopped sending. Only a feed gives this. */
    SILENT,
    /** Its clock runs far ahead of the others'. Only a feed gives this. */
    CLOCK
}
