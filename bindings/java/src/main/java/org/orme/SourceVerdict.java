package org.orme;

import java.io.Serializable;
import java.util.List;

/**
 * What a review makes of one source, suspect or not.
 *
 * @param source its name
 * @param score its highest score on any coordinate
 * @param suspect whether the score is above 1; {@link Review#suspects} says what is wrong
 * @param reports how many it sent
 * @param effect the most that it would have moved a round's plain mean, in the data's unit
 * @param figures one for each value in a report
 */
public record SourceVerdict(String source, double score, boolean suspect, long reports, double effect,
    List<SourceFigures> figures) implements Serializable {}
