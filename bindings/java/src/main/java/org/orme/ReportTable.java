package org.orme;

import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Labelled reports, with their rounds and sources numbered as the C API takes them. */
final class ReportTable<R> implements Serializable {
    private static final long serialVersionUID = 1;

    /** The values in a report. */
    final int dim;
    /** The rounds' labels, in order. */
    final List<R> rounds;
    /** Whether those are numbers or times. */
    final boolean sorted;
    /** The sources' names, in order of first appearance. */
    final List<String> sources;
    /** Each report's row in the caller's table, which may hold other groups too. */
    final int[] rows;
    /** Each report's round. */
    final int[] when;
    /** Each report's source. */
    final int[] who;
    /** Report after report. */
    final double[] values;
    /** Each report's weight; null if all are 1. */
    final double[] weights;

    /** Copies the reports, so that nothing that the caller does later changes a review. */
    ReportTable(List<Report<R>> table, int[] rows) {
        if (rows.length == 0) {
            throw new NoDataException("the table has no row");
        }
        this.rows = rows;
        dim = checked(table.get(rows[0]), rows[0]).values().length;
        if ((long) rows.length * dim > Native.ORME_MAX_REVIEW_VALUES) {
            throw new IllegalArgumentException("the table has " + rows.length + " rows of " + dim
                + " values, but the limit is " + Native.ORME_MAX_REVIEW_VALUES + " values");
        }
        when = new int[rows.length];
        who = new int[rows.length];
        values = new double[rows.length * dim];
        Map<R, Integer> labels = new LinkedHashMap<>();
        Map<String, Integer> names = new LinkedHashMap<>();
        for (int i = 0; i < rows.length; i++) {
            Report<R> report = checked(table.get(rows[i]), rows[i]);
            if (report.values().length != dim) {
                throw refusal(rows[i], "has " + report.values().length + " values, but row " + rows[0] + " has " + dim);
            }
            when[i] = labels.computeIfAbsent(report.round(), label -> labels.size());
            who[i] = names.computeIfAbsent(report.source(), name -> names.size());
            System.arraycopy(report.values(), 0, values, i * dim, dim);
        }
        double[] given = Arrays.stream(rows).mapToDouble(row -> table.get(row).weight()).toArray();
        weights = Arrays.stream(given).allMatch(weight -> weight == 1) ? null : given;

        var order = new RoundOrder<>(List.copyOf(labels.keySet()));
        Arrays.setAll(when, i -> order.places[when[i]]);
        rounds = order.rounds;
        sorted = order.sorted;
        sources = List.copyOf(names.keySet());
    }

    /** The library's refusal of a report, in the caller's labels. */
    BadRowException explain(BadRowException refusal) {
        int blamed = refusal.row();
        String source = "source \"" + sources.get(who[blamed]) + "\"";
        String round = "round " + RoundOrder.spell(rounds.get(when[blamed]));
        for (int i = 0; i < blamed; i++) {
            if (when[i] == when[blamed] && who[i] == who[blamed] && refusal.getMessage().contains("duplicates")) {
                return new BadRowException(rows[blamed],
                    source + " reports twice in " + round + " (rows " + rows[i] + " and " + rows[blamed]
                        + "); set duplicates to MEAN, FIRST or LAST");
            }
        }
        return refusal(rows[blamed], "(" + source + ", " + round + ") is refused: " + refusal.getMessage());
    }

    private static <R> Report<R> checked(Report<R> report, int row) {
        if (report == null) {
            throw refusal(row, "is null");
        }
        if (RoundOrder.isMissing(report.round())) {
            throw refusal(row, "has no round");
        }
        if (RoundOrder.isMissing(report.source())) {
            throw refusal(row, "has no source");
        }
        if (report.values() == null || report.values().length == 0) {
            throw refusal(row, "has no values; a source that has nothing to report sends NaN");
        }
        String fault = Text.fault(report.source());
        if (fault != null) {
            throw refusal(row, "has a source that " + fault);
        }
        return report;
    }

    private static BadRowException refusal(int row, String fault) {
        return new BadRowException(row, "row " + row + " " + fault);
    }
}
