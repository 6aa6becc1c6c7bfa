package org.orme;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;

/** The options that a builder was given, as the text that the C API takes. */
final class Options implements Serializable {
    private static final long serialVersionUID = 1;

    /** In the order in which they were first set. */
    private final LinkedHashMap<String, String> values = new LinkedHashMap<>();

    void set(String name, String value) {
        values.put(Objects.requireNonNull(name, "name"), Objects.requireNonNull(value, "value"));
    }

    void setOrRemove(String name, String value) { values.compute(name, (key, old) -> value); }

    void setAngles(int[] coordinates) {
        String list = Arrays.stream(coordinates).mapToObj(Integer::toString).collect(Collectors.joining(","));
        setOrRemove("angles", list.isEmpty() ? null : list);
    }

    void forEach(BiConsumer<String, String> action) { values.forEach(action); }

    /** A copy, in which the option has this value unless it had one. */
    Options withDefault(String name, String value) {
        var copy = new Options();
        copy.set(name, value);
        forEach(copy::set);
        return copy;
    }

    /** Lends the call a native set of these options. */
    void use(LongConsumer call) {
        Library.load();
        long[] parsed = new long[1];
        Native.orme_options_create(parsed);
        try {
            forEach((name, value) -> Native.orme_options_set(parsed[0], name, value));
            call.accept(parsed[0]);
        } finally {
            Native.orme_options_destroy(parsed[0]);
        }
    }

    /** Each option for which one of the C API's get_option calls gives a value. */
    static Map<String, String> inForce(BiConsumer<String, byte[][]> get) {
        Map<String, String> options = new LinkedHashMap<>();
        for (long i = 0; i < Native.orme_option_count(); i++) {
            String name = Native.orme_option_name(i);
            byte[][] value = new byte[1][];
            get.accept(name, value);
            if (value[0] != null) {
                options.put(name, Text.decode(value[0]));
            }
        }
        return Collections.unmodifiableMap(options);
    }

    static String spell(Enum<?> choice) { return choice.name().toLowerCase(Locale.ROOT); }

    static int checkedThreads(int count) { return atLeast(0, count, "threads"); }

    static int atLeast(int least, int value, String name) {
        if (value < least) {
            throw new IllegalArgumentException(name + " is " + value + ", but must be at least " + least);
        }
        return value;
    }
}
