package org.orme;

import java.io.Serializable;

/**
 * A reading that a feed did not take. It changed no round.
 *
 * @param row the reading's place in its batch, from 0
 * @param reading the reading
 * @param cause why it was refused
 * @param sentence the same in plain words
 */
public record Refusal(int row, Reading reading, Cause cause, String sentence) implements Serializable {
    /** Why a feed refuses a reading. */
    public enum Cause {
        /** Its round has closed. See {@link FeedBuilder#late}. */
        LATE,
        /** Its time is far ahead of the other sources'. */
        AHEAD,
        /** Its key, source, time, length or weight is bad, or it is a repeat under {@link Duplicates#ERROR}. */
        INVALID,
        /** It would pass a limit, such as {@link FeedBuilder#maxKeys}. */
        LIMIT
    }
}
