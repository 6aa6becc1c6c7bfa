package org.orme;

/** What happened to an alert. */
public enum AlertChange {
    /** The source is now held to be faulty. */
    RAISED,
    /** The source is sound again. */
    CLEARED
}
