package org.orme;

import java.io.IOException;

/** Saved state is damaged, impossible or from a newer release. */
public final class StateFormatException extends IOException {
    private static final long serialVersionUID = 1;

    StateFormatException(String message) { super(message); }
}
