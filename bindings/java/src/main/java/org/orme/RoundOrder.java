package org.orme;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Date;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A table's rounds in order, by the rule that {@link Review} states. */
final class RoundOrder<R> {
    private static final Pattern NUMBER = Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d{1,3})?");
    private static final List<DateTimeFormatter> TIMES =
        List.of(DateTimeFormatter.ISO_DATE_TIME, DateTimeFormatter.ISO_DATE, DateTimeFormatter.ISO_TIME,
            DateTimeFormatter.ofPattern("uuuu-MM", Locale.ROOT), DateTimeFormatter.ofPattern("H:mm[:ss]", Locale.ROOT));

    /** The rounds' labels, in order. */
    final List<R> rounds = new ArrayList<>();
    /** For each label that was given, its round. */
    final int[] places;
    /** Whether the labels are numbers or times. */
    final boolean sorted;

    /** Takes labels that all differ, in order of first appearance. */
    RoundOrder(List<R> labels) {
        BigDecimal[] numbers = keys(labels, RoundOrder::asNumber);
        BigDecimal[] keys = numbers != null ? numbers : keys(labels, RoundOrder::asSeconds);
        sorted = keys != null;
        Stream<Integer> given = IntStream.range(0, labels.size()).boxed();
        // Two spellings of one instant are one round, but the texts "1.1" and "1.10" may be two things.
        boolean joinsEqual = sorted && (numbers == null || labels.stream().allMatch(Number.class ::isInstance));
        places = new int[labels.size()];
        int previous = -1;
        for (int label : (sorted ? given.sorted(Comparator.comparing(i -> keys[i])) : given).toList()) {
            if (previous < 0 || !joinsEqual || keys[label].compareTo(keys[previous]) != 0) {
                rounds.add(labels.get(label));
            }
            places[label] = rounds.size() - 1;
            previous = label;
        }
    }

    static boolean isMissing(Object label) {
        if (label instanceof Double || label instanceof Float) {
            return Double.isNaN(((Number) label).doubleValue());
        }
        return label == null || label instanceof String text && text.isBlank();
    }

    /** The label as sentences and plots show it. */
    static String spell(Object label) {
        BigDecimal number = label instanceof Double || label instanceof Float ? asNumber(label) : null;
        if (number != null) {
            return number.stripTrailingZeros().toPlainString();
        }
        return (label.getClass() == Date.class ? ((Date) label).toInstant() : label).toString();
    }

    /** A key for each label, or null if one has none. */
    private static BigDecimal[] keys(List<?> labels, Function<Object, BigDecimal> key) {
        BigDecimal[] keys = labels.stream().map(key).takeWhile(Objects::nonNull).toArray(BigDecimal[] ::new);
        return keys.length == labels.size() ? keys : null;
    }

    private static BigDecimal asNumber(Object label) {
        String text = label instanceof Number || label instanceof String ? label.toString().strip() : "";
        return NUMBER.matcher(text).matches() ? new BigDecimal(text) : null;
    }

    /** A time without a zone is taken to be in UTC, and one without a date to be on the first day of 1970. */
    private static BigDecimal asSeconds(Object label) {
        if (label instanceof String text) {
            return asSeconds(parseTime(text.strip().replaceFirst(" ", "T")));
        }
        if (label instanceof Duration length) {
            return BigDecimal.valueOf(length.getSeconds()).add(BigDecimal.valueOf(length.getNano(), 9));
        }
        if (label instanceof Date date) {
            return asSeconds(toInstant(date));
        }
        if (!(label instanceof TemporalAccessor time)) {
            return null;
        }
        if (time.isSupported(ChronoField.INSTANT_SECONDS)) {
            return asSeconds(Duration.between(Instant.EPOCH, Instant.from(time)));
        }
        LocalDate day = firstDay(time);
        LocalTime clock = time.query(TemporalQueries.localTime());
        if (day == null && clock == null) {
            return null;
        }
        ZoneOffset offset = Objects.requireNonNullElse(time.query(TemporalQueries.offset()), ZoneOffset.UTC);
        return asSeconds(OffsetDateTime.of(Objects.requireNonNullElse(day, LocalDate.EPOCH),
            Objects.requireNonNullElse(clock, LocalTime.MIDNIGHT), offset));
    }

    private static LocalDate firstDay(TemporalAccessor time) {
        if (time.isSupported(ChronoField.EPOCH_DAY)) {
            return LocalDate.from(time);
        }
        int month = time.isSupported(ChronoField.MONTH_OF_YEAR) ? time.get(ChronoField.MONTH_OF_YEAR) : 1;
        return time.isSupported(ChronoField.YEAR) ? LocalDate.of(time.get(ChronoField.YEAR), month, 1) : null;
    }

    private static Instant toInstant(Date date) {
        try {
            return date.toInstant();
        } catch (UnsupportedOperationException ofSqlDateOrTime) {
            return Instant.ofEpochMilli(date.getTime());
        }
    }

    private static TemporalAccessor parseTime(String text) {
        for (DateTimeFormatter format : TIMES) {
            try {
                return format.parse(text);
            } catch (DateTimeParseException otherFormat) {
                continue;
            }
        }
        return null;
    }
}
