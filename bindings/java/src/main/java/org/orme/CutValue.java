package org.orme;

import java.io.Serializable;
import java.util.List;
import java.util.function.IntFunction;

/**
 * A value of the last round that counted for less, or not at all, as too far from the rest.
 *
 * @param source the source's place in the estimator's results
 * @param name the source's name, or its place as text if sources are known by position
 * @param coordinate the value's place in the report, from 0
 * @param value what was reported
 * @param share the share of its source's weight that the value kept, from 0 to 1
 */
public record CutValue(int source, String name, int coordinate, double value, double share) implements Serializable {
    static List<CutValue> allIn(Table table, IntFunction<String> name) {
        int[] source = table.indexes("source");
        int[] coordinate = table.indexes("coordinate");
        double[] value = table.numbers("value");
        double[] share = table.numbers("share");
        return table.map(i -> new CutValue(source[i], name.apply(source[i]), coordinate[i], value[i], share[i]));
    }
}
