package org.orme;

import java.io.Serializable;
import java.util.List;
import java.util.function.IntFunction;

/**
 * An alert that an estimator's last round raised or cleared.
 *
 * @param change whether it was raised or cleared
 * @param source the source's place in the estimator's results
 * @param name the source's name, or its place as text if sources are known by position
 * @param coordinate the value in its reports that is at fault, from 0
 * @param since the first round at fault, from 0
 * @param kind what is wrong
 * @param size how far the source reads above the others, in the data's unit
 * @param sentence the fault in plain words, such as "stuck at 85"
 */
public record HealthEvent(AlertChange change, int source, String name, int coordinate, long since, FaultKind kind,
    double size, String sentence) implements Serializable {
    static List<HealthEvent> allIn(Table table, IntFunction<String> name) {
        String[] change = table.texts("event");
        int[] source = table.indexes("source");
        int[] coordinate = table.indexes("coordinate");
        long[] since = table.integers("since");
        String[] kind = table.texts("kind");
        double[] size = table.numbers("size");
        String[] sentence = table.texts("sentence");
        return table.map(i -> {
            return new HealthEvent(Table.constant(AlertChange.class, change[i]), source[i], name.apply(source[i]),
                coordinate[i], since[i], Table.constant(FaultKind.class, kind[i]), size[i], sentence[i]);
        });
    }
}
