package org.orme;

import java.io.Serializable;

/**
 * A source that a review holds to be bad, with its worst fault.
 *
 * @param <R> the type of a round's label
 * @param source its name
 * @param score above 1; the higher, the worse
 * @param coordinate the value in its reports that is at fault, from 0
 * @param kind what is wrong
 * @param size the size of the fault, in the data's unit
 * @param first the first round at fault; null if the fault has no such round, as when the rounds have no order
 * @param last the last round at fault, or null likewise
 * @param sentence the fault in plain words, such as "reads 2.1 high since round 80"
 */
public record Suspect<R>(String source, double score, int coordinate, FaultKind kind, double size, R first, R last,
    String sentence) implements Serializable {}
