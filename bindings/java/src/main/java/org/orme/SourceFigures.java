package org.orme;

import java.io.Serializable;

/**
 * How a source behaved on one coordinate. Where it sent nothing, the score is 0 and the rest are NaN.
 *
 * @param score its worst trait over that trait's bound; above 1, the source is a suspect
 * @param offset how far it reads above the others, in the data's unit
 * @param gain how much more than the others it moves with the level: -0.2 is a fifth less
 * @param noise its standard deviation over the typical source's
 * @param lag how many rounds late it reads; NaN if the rounds have no order
 * @param faultyShare the share of its values that are faulty
 * @param weight how much its sound values count in the estimates, where a typical source has 1
 */
public record SourceFigures(double score, double offset, double gain, double noise, double lag, double faultyShare,
    double weight) implements Serializable {}
