package org.orme;

import java.util.Collections;
import java.util.EnumSet;
import java.util.Set;

/** Something that qualifies a round's result. It is no failure. */
public enum Warning {
    /** More sources look bad than epsilon allows. Raise it, or check the data. */
    EPSILON_EXCEEDED(Native.ORME_WARN_EPSILON_EXCEEDED),
    /** Some coordinate had under three reports. */
    FEW_REPORTS(Native.ORME_WARN_FEW_REPORTS),
    /** Some coordinate had no report, and is estimated as NaN. */
    EMPTY_COORDINATE(Native.ORME_WARN_EMPTY_COORDINATE),
    /** A value was infinite, out of range, or not 0 or 1 under {@link Method#BINARY}, and counted as missing. */
    INVALID_VALUE(Native.ORME_WARN_INVALID_VALUE),
    /** A product method has stopped splitting its groups. */
    GROUPS_EXHAUSTED(Native.ORME_WARN_GROUPS_EXHAUSTED),
    /** Values from trusted sources were cut as wild. If such values are real, set the scale. */
    VALUES_CUT(Native.ORME_WARN_VALUES_CUT),
    /** The sources form two equal groups far apart, and the estimate suits neither. See {@link Estimator#camps}. */
    TWO_CAMPS(Native.ORME_WARN_TWO_CAMPS),
    /** Much of many sources' long reports was cut. {@link Method#DIVERSE} may suit them. */
    UNLIKE_SOURCES(Native.ORME_WARN_UNLIKE_SOURCES);

    private final int bit;

    Warning(int bit) { this.bit = bit; }

    /** {@return the meaning in plain words, for a log} */
    public String description() {
        Library.load();
        return Native.orme_warning_text(bit);
    }

    static Set<Warning> of(int bits) {
        if (bits == 0) {
            return Set.of();
        }
        Set<Warning> warnings = EnumSet.allOf(Warning.class);
        warnings.removeIf(warning -> (bits & warning.bit) == 0);
        return Collections.unmodifiableSet(warnings);
    }
}
