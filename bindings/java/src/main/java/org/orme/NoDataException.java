package org.orme;

/** A round had no usable value, or a result was asked for before the first round. The estimator is unchanged. */
public final class NoDataException extends IllegalStateException {
    private static final long serialVersionUID = 1;

    NoDataException(String message) { super(message); }
}
