package org.orme;

import java.io.Serializable;
import java.time.Instant;
import java.util.List;

/**
 * How one source of a feed stands now.
 *
 * @param key the key
 * @param source the source
 * @param faulty whether it is held to be faulty
 * @param silent whether it has stopped sending
 * @param reports the closed rounds that it was in
 * @param lastTime the time of its latest reading
 * @param trust how much it counts, from 0 to 1; NaN if the method gives none
 */
public record SourceStatus(String key, String source, boolean faulty, boolean silent, long reports, Instant lastTime,
    double trust) implements Serializable {
    static List<SourceStatus> allIn(Table table) {
        String[] key = table.texts("key");
        String[] source = table.texts("source");
        long[] faulty = table.integers("faulty");
        long[] silent = table.integers("silent");
        long[] reports = table.integers("reports");
        long[] lastTime = table.integers("last_time");
        double[] trust = table.numbers("trust");
        return table.map(i -> {
            return new SourceStatus(key[i], source[i], faulty[i] != 0, silent[i] != 0, reports[i],
                Nanoseconds.toInstant(lastTime[i]), trust[i]);
        });
    }
}
