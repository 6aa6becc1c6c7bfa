package org.orme;

import java.io.Serializable;
import java.time.Instant;
import java.util.List;

/**
 * An alert that a feed raised or cleared.
 *
 * @param change whether it was raised or cleared
 * @param key the key
 * @param source the source
 * @param coordinate the value in its readings that is at fault, from 0; -1 if the source is silent or its clock is
 *     wrong
 * @param time the start of the round that brought the change
 * @param since the start of the first round at fault
 * @param kind what is wrong
 * @param size how far the source reads above the others, in the data's unit; NaN if there is no coordinate
 * @param sentence the fault in plain words, such as "stuck at 85"
 */
public record Alert(AlertChange change, String key, String source, int coordinate, Instant time, Instant since,
    FaultKind kind, double size, String sentence) implements Serializable {
    static List<Alert> allIn(Table table) {
        String[] change = table.texts("event");
        String[] key = table.texts("key");
        String[] source = table.texts("source");
        int[] coordinate = table.indexes("coordinate");
        long[] time = table.integers("time");
        long[] since = table.integers("since");
        String[] kind = table.texts("kind");
        double[] size = table.numbers("size");
        String[] sentence = table.texts("sentence");
        return table.map(i -> {
            return new Alert(Table.constant(AlertChange.class, change[i]), key[i], source[i], coordinate[i],
                Nanoseconds.toInstant(time[i]), Nanoseconds.toInstant(since[i]),
                Table.constant(FaultKind.class, kind[i]), size[i], sentence[i]);
        });
    }
}
