package org.orme;

/**
 * How an estimator works. Those from {@link #BINARY} to {@link #BLOCK}, the product methods, are for independent
 * rounds, and rate no source.
 */
public enum Method {
    /**
       The default. It learns the scale, lets sound sources differ, and forgives a source once the window has passed.
     */
    ADAPTIVE,
    /** Algorithm 1 of Kane, Diakonikolas, Xiao and Liu, "Online Robust Mean Estimation". It needs the scale. */
    FILTER,
    /** For values that are 0 or 1. */
    BINARY,
    /** For normal values of a known scale. */
    GAUSSIAN,
    /** For values with a known tail bound. */
    NONPARAMETRIC,
    /** For a few coordinates that are correlated within a round, with a known tail bound. */
    BLOCK,
    /** For long reports from sound sources that differ a lot, such as federated clients that hold different data. */
    DIVERSE
}
