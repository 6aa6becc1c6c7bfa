package org.orme;

/** A round or a table had no usable value, or a result was asked for before the first round. Nothing has changed. */
public final class NoDataException extends IllegalStateException {
    private static final long serialVersionUID = 1;

    NoDataException(String message) { super(message); }
}
