package org.orme;

import java.io.Serializable;

/**
 * A value that a review judged faulty.
 *
 * @param <R> the type of a round's label
 * @param row its row in the table as it was given, from 0; with groups, in the whole table
 * @param round the round's label
 * @param source the source's name
 * @param coordinate its place in the report, from 0
 * @param value what was reported
 */
public record FaultyValue<R>(int row, R round, String source, int coordinate, double value) implements Serializable {}
