package org.orme;

/** What to do when a source reports twice in one round. */
public enum Duplicates {
    /** Refuse it. This is a review's default. */
    ERROR,
    /** Take the mean of its reports. This is a feed's default. */
    MEAN,
    /** Keep its first report. */
    FIRST,
    /** Keep its last report. */
    LAST
}
