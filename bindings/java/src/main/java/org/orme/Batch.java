package org.orme;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;

/** Readings as the columns that the C API takes. One that cannot be put in that form is refused here, alone. */
final class Batch {
    private final Reading[] readings;
    private final int dim;
    private final ByteArrayOutputStream keys = new ByteArrayOutputStream();
    private final ByteArrayOutputStream sources = new ByteArrayOutputStream();
    private final long[] times;
    private final double[] values;
    private final double[] weights;
    // For each row of the columns, its place among the readings.
    private final int[] places;
    private int rows;
    private final List<Refusal> refusals = new ArrayList<>();

    Batch(Reading[] readings, int dim) {
        if ((long) readings.length * dim > SavedState.LONGEST_ARRAY) {
            throw new IllegalArgumentException(
                readings.length + " readings of " + dim + " values are too many for one batch; add them in parts");
        }
        this.readings = readings;
        this.dim = dim;
        times = new long[readings.length];
        values = new double[readings.length * dim];
        weights = new double[readings.length];
        places = new int[readings.length];
        for (int place = 0; place < readings.length; place++) {
            String fault = fault(Objects.requireNonNull(readings[place], "reading"));
            if (fault == null) {
                append(place);
            } else {
                refusals.add(new Refusal(place, readings[place], Refusal.Cause.INVALID, fault));
            }
        }
    }

    /** Adds the readings, and gives those that were refused, in their order. */
    List<Refusal> addTo(long feed) {
        if (rows > 0) {
            refusals.addAll(Table.read(out -> {
                Native.orme_feed_add_batch(
                    feed, keys.toByteArray(), sources.toByteArray(), times, values, weights, rows, dim, out);
            }, this::refusalsIn));
        }
        refusals.sort(Comparator.comparingInt(Refusal::row));
        return List.copyOf(refusals);
    }

    private String fault(Reading reading) {
        if (reading.values().length != dim) {
            return "the reading has " + reading.values().length + " values, but the feed's dim is " + dim;
        }
        String fault = Text.fault(reading.key());
        if (fault != null) {
            return "the key " + fault;
        }
        fault = Text.fault(reading.source());
        if (fault != null) {
            return "the source " + fault;
        }
        fault = Nanoseconds.fault(reading.time());
        return fault == null ? null : "the time " + fault;
    }

    private void append(int place) {
        Reading reading = readings[place];
        Text.append(reading.key(), keys);
        Text.append(reading.source(), sources);
        times[rows] = Nanoseconds.of(reading.time(), "the time");
        System.arraycopy(reading.values(), 0, values, rows * dim, dim);
        weights[rows] = reading.weight();
        places[rows++] = place;
    }

    private List<Refusal> refusalsIn(Table table) {
        int[] row = table.indexes("row");
        String[] cause = table.texts("cause");
        String[] sentence = table.texts("sentence");
        return table.map(i -> {
            int place = places[row[i]];
            return new Refusal(place, readings[place], Table.constant(Refusal.Cause.class, cause[i]), sentence[i]);
        });
    }
}
