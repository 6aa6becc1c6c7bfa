package org.orme;

import java.io.Serializable;

/**
 * A stretch of rounds in which a source was faulty.
 *
 * @param <R> the type of a round's label
 * @param source its name
 * @param coordinate the value in its reports that was at fault, from 0
 * @param first the first round
 * @param last the last round
 * @param reports the source's reports in the stretch
 * @param kind what was wrong
 * @param size how far the source read above the others, in the data's unit
 * @param sentence the fault in plain words, without the rounds, such as "stuck at 85"
 */
public record Episode<R>(String source, int coordinate, R first, R last, long reports, FaultKind kind, double size,
    String sentence) implements Serializable {}
