package org.orme;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;

/** A result of the C API that has named columns. It can be read only while {@link #read} runs. */
final class Table {
    private final long pointer;
    private final int rows;

    private Table(long pointer) {
        this.pointer = pointer;
        rows = Math.toIntExact(Native.orme_table_rows(pointer));
    }

    /** Reads and frees the table that a native call leaves in its array. No table gives an empty list. */
    static <T> List<T> read(Consumer<long[]> make, Function<Table, List<T>> reader) {
        long[] out = new long[1];
        make.accept(out);
        if (out[0] == 0) {
            return List.of();
        }
        try {
            var table = new Table(out[0]);
            return table.rows == 0 ? List.of() : reader.apply(table);
        } finally {
            Native.orme_table_destroy(out[0]);
        }
    }

    int rows() { return rows; }

    long[] integers(String column) {
        long[] values = new long[rows];
        Native.orme_table_integers(pointer, column, values);
        return values;
    }

    int[] indexes(String column) {
        long[] values = integers(column);
        int[] indexes = new int[rows];
        Arrays.setAll(indexes, row -> Math.toIntExact(values[row]));
        return indexes;
    }

    double[] numbers(String column) { return numbers(column, 1); }

    /** Row after row. */
    double[] numbers(String column, int width) {
        double[] values = new double[Math.multiplyExact(rows, width)];
        Native.orme_table_numbers(pointer, column, values);
        return values;
    }

    String[] texts(String column) {
        byte[][] bytes = new byte[rows][];
        Native.orme_table_texts(pointer, column, bytes);
        String[] texts = new String[rows];
        Arrays.setAll(texts, row -> Text.decode(bytes[row]));
        return texts;
    }

    /** An unmodifiable list with an element for each row. */
    <T> List<T> map(IntFunction<T> element) {
        List<T> list = new ArrayList<>(rows);
        for (int row = 0; row < rows; row++) {
            list.add(element.apply(row));
        }
        return Collections.unmodifiableList(list);
    }

    /** The constant that the C API spells in lower case. */
    static <E extends Enum<E>> E constant(Class<E> type, String word) {
        return Enum.valueOf(type, word.toUpperCase(Locale.ROOT));
    }
}
