package org.orme;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * One of two equal groups of sources that lie far apart.
 *
 * @param coordinate the first value in a report on which the sources split, from 0
 * @param level the group's median there
 * @param sources the members' places in the estimator's results
 * @param names their names, or their places as text if sources are known by position
 */
public record Camp(int coordinate, double level, List<Integer> sources, List<String> names) implements Serializable {
    static List<Camp> allIn(Table table, IntFunction<String> name) {
        int[] camp = table.indexes("camp");
        int[] source = table.indexes("source");
        int coordinate = table.indexes("coordinate")[0];
        double[] level = table.numbers("level");
        IntFunction<Camp> numbered = number -> {
            int[] rows = IntStream.range(0, table.rows()).filter(row -> camp[row] == number).toArray();
            List<Integer> members = Arrays.stream(rows).mapToObj(row -> source[row]).toList();
            return new Camp(coordinate, level[rows[0]], members, members.stream().map(name::apply).toList());
        };
        return List.of(numbered.apply(0), numbered.apply(1));
    }
}
