package org.orme;

/** What is weighted when a round is averaged. */
public enum Combination {
    /** The default: each value, so that a wild one is cut while the rest of its report counts. */
    VALUES,
    /**
     * Each report as a whole, so that ordered quantiles stay ordered and probabilities still sum to 1. A report with a
     * missing value counts as absent. It cannot go with {@link Calibration#OFFSET} or {@link Calibration#BOTH}.
     */
    REPORTS
}
