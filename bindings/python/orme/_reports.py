"""The tables that `review` takes, as a list of reports that remembers where each value came from."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from typing import Any, NamedTuple

import numpy as np

from . import _tables, _weights
from ._arrays import Array, Floats, as_doubles
from ._errors import ArgumentError
from ._frames import pandas
from ._layouts import Request, table_of
from ._order import rounds_of
from ._panels import checked
from ._roles import holds_times
from ._rounds import Shape
from ._tables import Table

# Past this share of reports that are alone in their round, the labels are of readings, and not of rounds.
_MOST_ALONE = 0.75


class Reports(NamedTuple):
    """The labels are pandas indexes. For an array they are ranges, and `coordinates` is None."""

    when: Array  # the number of each report's round
    who: Array  # and of its source
    values: Floats  # a row for each report
    weights: Floats | None
    rows: Array  # each report's row in the caller's data
    cells: Array  # where each value lies in the caller's data, as a flat index
    shape: Shape  # of a report; () for one number
    rounds: Any
    sources: Any
    coordinates: Any
    sorted: bool  # whether the rounds' labels have an order of their own

    @property
    def labelled(self) -> bool:
        return not isinstance(self.rounds, range)

    def part(self, chosen: Array) -> Reports:
        """Some of the reports, numbered as if they were all that there is."""
        when, rounds = pandas().factorize(self.when[chosen], sort=self.sorted)
        who, sources = pandas().factorize(self.who[chosen])
        weights = None if self.weights is None else self.weights[chosen]
        arrays = when, who, self.values[chosen], weights, self.rows[chosen], self.cells[chosen]
        return Reports(*arrays, self.shape, self.rounds[rounds], self.sources[sources], self.coordinates, self.sorted)


def of_array(data: Any, weights: Any) -> tuple[Reports, Floats]:
    """The reports, and the data as doubles."""
    array = checked(as_doubles(data, "data"))
    table = None if weights is None else _weights.for_wide(weights, array.shape)
    return _of_dense(array, table, range(len(array)), range(array.shape[1])), array


def _of_dense(array: Floats, weights: Floats | None, rounds: Any, sources: Any) -> Reports:
    """It leaves out the reports that have no value, so that a sparse table is cheap."""
    flat = array.reshape(*array.shape[:2], -1)
    when, who = np.nonzero(~np.isnan(flat).all(axis=2))
    if weights is not None:
        weights = np.broadcast_to(weights, array.shape[:2])[when, who]
    cells = (when * len(sources) + who)[:, None] * flat.shape[2] + np.arange(flat.shape[2])
    return Reports(when, who, flat[when, who], weights, when, cells, array.shape[2:], rounds, sources, None, True)


def of_frame(data: Any, request: Request, weights: Any) -> tuple[Reports, Table]:
    table = table_of(data, request)
    round_of_row, rounds, is_sorted = rounds_of(_tables.complete(table.rounds, "the index", "round"))
    reports = _of_wide(table, data, weights) if table.sources is None else _of_long(table, data, request, weights)
    reports = reports._replace(when=round_of_row[reports.when], rounds=rounds, sorted=is_sorted)
    if table.sources is not None and (table.guessed or holds_times(rounds)):
        _refuse_lone_reports(reports)
    return reports, table


def _of_wide(table: Table, data: Any, weights: Any) -> Reports:
    array, _, sources, coordinates = _tables.by_source(table)
    by_cell = None if weights is None else _weights.for_wide(weights, array.shape, table.rounds, sources)
    reports = _of_dense(np.asarray(array, np.float64), by_cell, None, sources)
    if table.transposed:
        rows, columns = reports.who, table.columns[reports.when][:, None]
    else:
        labels = table.values.columns
        places = np.arange(len(labels))
        if coordinates is not None:  # a pair that has no column has no value, and so none that is faulty
            places = labels.get_indexer(pandas().MultiIndex.from_product([sources, coordinates]))
        rows, columns = reports.when, table.columns[places].reshape(len(sources), -1)[reports.who]
    return reports._replace(rows=rows, cells=rows[:, None] * data.shape[1] + columns, coordinates=coordinates)


def _of_long(table: Table, data: Any, request: Request, weights: Any) -> Reports:
    who, sources = table.sources.factorize()
    sources = sources.set_names(table.sources.names)
    advice = "name a column of groups with by=, or choose the columns of values with values="
    values = np.array(_tables.numbers_in(table, advice)[0], np.float64, order="C")
    by_row = None if weights is None else _weights.for_long(weights, data, who, sources)
    rows = np.arange(len(data))
    cells = rows[:, None] * data.shape[1] + table.columns
    shape = () if values.shape[1] == 1 and not isinstance(request.values, list) else values.shape[1:]
    return Reports(rows, who, values, by_row, rows, cells, shape, None, sources, table.values.columns, True)


def _refuse_lone_reports(reports: Reports) -> None:
    alone = int((np.bincount(reports.when) == 1).sum())
    if alone > _MOST_ALONE * len(reports.when):
        name = reports.rounds.name
        advice = f"gather times into rounds, as with data[{name!r}].dt.floor('1min') and duplicates='mean'"
        raise ArgumentError(
            f"{alone} of {len(reports.when)} reports are alone in their round by {name!r}, so there is nothing to "
            f"compare them with; {advice if holds_times(reports.rounds) else 'name the column of rounds with round='}"
        )


def groups_in(data: Any, by: Any) -> tuple[Array, Any]:
    """The number of each row's group, and the groups' labels in order of first appearance."""
    labels = _tables.labels_in(data, by, "group")
    codes, groups = labels.factorize()
    return codes, groups.set_names(labels.names)


def split(reports: Reports, group_of_row: Array, groups: Any) -> Iterator[tuple[Hashable, Reports]]:
    numbers = group_of_row[reports.rows]
    ends = np.cumsum(np.bincount(numbers, minlength=len(groups)))
    for group, chosen in zip(groups, np.split(np.argsort(numbers, kind="stable"), ends[:-1])):
        yield group, reports.part(chosen)
