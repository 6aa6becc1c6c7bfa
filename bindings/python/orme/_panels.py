"""The tables that `fit` takes, as a sequence of rounds."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping
from typing import Any, NamedTuple

import numpy as np

from . import _tables, _weights
from ._arrays import Array, readable
from ._errors import ArgumentError, NoDataError, ShapeError
from ._frames import as_pandas, is_frame, is_series
from ._layouts import Request, table_of
from ._rounds import Senders, Shape
from ._tables import Table


class Panel(NamedTuple):
    """The labels are pandas indexes, or None for an array."""

    round_count: int
    source_count: int
    shape: Shape  # of a report; () for one number
    code: int  # the orme_type of the values
    read: Callable[[int], tuple[Array, Senders]]
    rounds: Any = None
    sources: Any = None
    coordinates: Any = None
    names: list[str] | None = None  # the sources, as the library knows them
    rows: list[Array] | None = None  # of a long frame, those of each round

    def round_label(self, index: int) -> str:
        return f"round {index if self.rounds is None else self.rounds[index]}"


def frame_or_array(data: Any, *roles: Any) -> Any:
    """`roles` are the arguments that name columns, and so need a frame."""
    data = as_pandas(data)
    if is_series(data) and data.index.nlevels > 1:
        return data.to_frame()
    if not is_frame(data):
        if isinstance(data, Mapping):
            raise ArgumentError("data is a mapping, but must be an array or a frame; try pandas.DataFrame(data)")
        if any(role is not None for role in roles):
            raise ArgumentError("round, source, values and by name columns, but data is not a frame")
    return data


def checked(array: Array) -> Array:
    if array.ndim < 2:
        raise ShapeError(f"data has shape {array.shape}, but must be rounds x sources, or rounds x sources x values")
    if array.size == 0:
        raise NoDataError(f"data has shape {array.shape}, and so holds no value")
    return array


def panel_of(data: Any, round: Any, source: Hashable, values: Any, weights: Any) -> Panel:
    data = frame_or_array(data, round, source, values)
    if not is_frame(data):
        array, code = readable(data, "data")
        return _dense_panel(checked(array), code, weights)
    table = table_of(data, Request(round, source, values, _weights.columns_of(weights, data), lenient=True))
    return _wide_panel(table, weights) if table.sources is None else _long_panel(table, data, values, weights)


def _dense_panel(array: Array, code: int, weights: Any, rounds: Any = None, sources: Any = None) -> Panel:
    count = array.shape[1]
    names = None if sources is None else _tables.names_of(sources)
    table = None if weights is None else _weights.for_wide(weights, array.shape, rounds, sources)
    same = Senders(count, names, table) if table is None or table.ndim == 1 else None

    def read(index: int) -> tuple[Array, Senders]:
        return array[index], same or Senders(count, names, None if table is None else table[index])

    return Panel(len(array), count, array.shape[2:], code, read, rounds, sources, None, names)


def _wide_panel(table: Table, weights: Any) -> Panel:
    if table.rounds.has_duplicates:
        raise ArgumentError(
            f"data has two rows for round {table.rounds[table.rounds.duplicated()][0]}; "
            "if each row is one source's report, name the columns with round= and source="
        )
    array, code, sources, coordinates = _tables.by_source(table)
    return _dense_panel(array, code, weights, table.rounds, sources)._replace(coordinates=coordinates)


def _long_panel(table: Table, data: Any, values: Any, weights: Any) -> Panel:
    # Text has no order that suits everyone ("r10" sorts before "r2"), so it keeps the order in which it comes.
    is_text = table.rounds.nlevels == 1 and table.rounds.inferred_type in ("string", "mixed", "mixed-integer")
    round_of_row, rounds = table.rounds.factorize(sort=not is_text)
    source_of_row, sources = table.sources.factorize()
    rounds, sources = rounds.set_names(table.rounds.names), sources.set_names(table.sources.names)
    if repeat := _tables.first_repeat(round_of_row, source_of_row):
        raise _tables.reported_twice(sources[source_of_row[repeat[0]]], rounds[round_of_row[repeat[0]]], *repeat)

    array, code = _tables.numbers_in(table)
    row_weights = None if weights is None else _weights.for_long(weights, data, source_of_row, sources)
    names = _tables.names_of(sources)
    name_of_row = np.array(names, object)[source_of_row]
    rows = np.split(np.argsort(round_of_row, kind="stable"), np.cumsum(np.bincount(round_of_row))[:-1])

    def read(index: int) -> tuple[Array, Senders]:
        at = rows[index]
        return array[at], Senders(len(at), list(name_of_row[at]), None if row_weights is None else row_weights[at])

    shape = () if array.shape[1] == 1 and not isinstance(values, list) else (array.shape[1],)
    return Panel(len(rounds), len(sources), shape, code, read, rounds, sources, table.values.columns, names, rows)
