"""The tables that `fit` takes, as a sequence of rounds."""

from __future__ import annotations

import sys
from collections.abc import Callable, Hashable, Mapping
from typing import Any, NamedTuple

import numpy as np

from ._arrays import Array, as_doubles, readable
from ._errors import ArgumentError, NoDataError, ShapeError
from ._frames import is_frame, is_series
from ._rounds import Senders, Shape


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


def panel_of(data: Any, round: Hashable, source: Hashable, values: Any, weights: Any) -> Panel:
    if is_series(data) and data.index.nlevels > 1:
        data = data.to_frame()
    if not is_frame(data):
        if round is not None or source is not None or values is not None:
            raise ArgumentError("round, source and values name columns, but data is not a pandas frame")
        if isinstance(data, Mapping):
            raise ArgumentError("data is a mapping, but must be an array or a frame; try pandas.DataFrame(data)")
        return _array_panel(data, weights)
    if data.empty:
        raise NoDataError(f"data has shape {data.shape}, and so holds no value")
    if data.columns.nlevels == 1:
        labels = [*data.columns, *data.index.names]
        round = "round" if round is None and "round" in labels else round
        source = "source" if source is None and "source" in labels else source
    if source is not None:
        return _long_panel(data, round, source, values, weights)
    if round is not None:
        data = data.drop(columns=round, errors="ignore").set_axis(_column(data, round, "round"), axis=0)
    if data.index.nlevels > 1:
        raise ArgumentError(f"data has an index of {data.index.nlevels} levels; name them with round= and source=")
    return _wide_panel(data if values is None else data[_listed(data, values)], weights)


def _array_panel(data: Any, weights: Any) -> Panel:
    array, code = readable(data, "data")
    if array.ndim < 2:
        raise ShapeError(f"data has shape {array.shape}, but must be rounds x sources, or rounds x sources x values")
    if array.size == 0:
        raise NoDataError(f"data has shape {array.shape}, and so holds no value")
    rounds, sources = array.shape[:2]
    senders = _senders_by_round(weights, rounds, sources, None)
    return Panel(rounds, sources, array.shape[2:], code, lambda index: (array[index], senders(index)))


def _senders_by_round(weights: Any, rounds: int, sources: int, names: list[str] | None) -> Callable[[int], Senders]:
    """`weights` has an entry for each source, or for each round and source."""
    if weights is not None and not isinstance(weights, Mapping):
        weights = table = as_doubles(weights, "weights")
        if table.shape == (rounds, sources):
            return lambda index: Senders(sources, names, table[index])
        if table.shape != (sources,):
            raise ShapeError(f"weights has shape {table.shape}, but data has {rounds} rounds and {sources} sources")
    same = Senders(sources, names, weights)
    return lambda index: same


def _wide_panel(data: Any, weights: Any) -> Panel:
    """A row for each round, and a column for each source, or for each source and coordinate."""
    if data.columns.has_duplicates:
        raise ArgumentError(f"data has two columns {data.columns[data.columns.duplicated()][0]!r}")
    if data.columns.nlevels > 2:
        raise ArgumentError("data has columns of over two levels, but they must be the source and then the coordinate")
    if data.index.has_duplicates:
        raise ArgumentError(
            f"data has two rows for round {data.index[data.index.duplicated()][0]}; "
            "if each row is one source's report, name the columns with round= and source="
        )
    sources, coordinates = data.columns.unique(level=0), None
    if data.columns.nlevels == 2:
        coordinates = data.columns.unique(level=1)
        data = data.reindex(columns=sys.modules["pandas"].MultiIndex.from_product([sources, coordinates]))
    advice = "name a column of times with round=, and in a long frame that of the sources with source="
    shape = () if coordinates is None else (len(coordinates),)
    array, code = _numbers(data, advice)
    array = array.reshape(len(data), len(sources), *shape)
    names = _names_of(sources)
    senders = _senders_by_round(_aligned(weights, data.index, sources), len(data), len(sources), names)

    def read(index: int) -> tuple[Array, Senders]:
        return array[index], senders(index)

    return Panel(len(data), len(sources), shape, code, read, data.index, sources, coordinates, names)


def _long_panel(data: Any, round: Hashable, source: Hashable, values: Any, weights: Any) -> Panel:
    """A row for each report."""
    if round is None:
        raise ArgumentError("data has a column of sources but none called 'round'; name its own with round=")
    when, who = _column(data, round, "round"), _column(data, source, "source")
    # Text has no order that suits everyone ("r10" sorts before "r2"), so it keeps the order in which it comes.
    is_text = when.inferred_type in ("string", "mixed", "mixed-integer")
    round_of_row, rounds = when.factorize(sort=not is_text)
    source_of_row, sources = who.factorize()
    rounds, sources = rounds.rename(round), sources.rename(source)
    _refuse_repeats(round_of_row, source_of_row, rounds, sources)

    weights_column = weights.name if is_series(weights) else weights if isinstance(weights, str) else None
    if values is None:
        columns = [label for label in data.columns if label not in (round, source, weights_column)]
    else:
        columns = _listed(data, values)
    if not columns:
        raise NoDataError("data has no column of values")
    chosen = data[columns]
    array, code = _numbers(chosen, "choose the columns with values=")
    row_weights = _row_weights(data, weights, source_of_row, sources)
    names = _names_of(sources)
    name_of_row = np.array(names, object)[source_of_row]
    rows = np.split(np.argsort(round_of_row, kind="stable"), np.cumsum(np.bincount(round_of_row))[:-1])

    def read(index: int) -> tuple[Array, Senders]:
        at = rows[index]
        return array[at], Senders(len(at), list(name_of_row[at]), None if row_weights is None else row_weights[at])

    shape = () if array.shape[1] == 1 and not isinstance(values, list) else (array.shape[1],)
    return Panel(len(rounds), len(sources), shape, code, read, rounds, sources, chosen.columns, names, rows)


def _column(data: Any, label: Hashable, role: str) -> Any:
    """A column or a level of the index, as an index."""
    if label in data.columns:
        if not is_series(data[label]):
            raise ArgumentError(f"{role} is {label!r}, but data has several such columns")
        column = sys.modules["pandas"].Index(data[label])
    elif label in data.index.names:
        column = data.index.get_level_values(label)
    else:
        raise ArgumentError(f"{role} is {label!r}, but the columns of data are {list(data.columns)!r:.200}")
    if column.hasnans:
        row = int(column.isna().argmax())
        error = ArgumentError(f"the column {label!r} is empty in row {row}, but every report needs its {role}")
        error.row = row
        raise error
    return column


def _listed(data: Any, values: Any) -> list[Any]:
    labels = [values] if isinstance(values, (str, int)) else list(values)
    for label in labels:
        if label not in data.columns:
            raise ArgumentError(f"values names {label!r}, but the columns of data are {list(data.columns)!r:.200}")
    return labels


def _numbers(frame: Any, advice: str) -> tuple[Array, int]:
    if all(isinstance(dtype, np.dtype) and dtype.kind in "fiu" for dtype in frame.dtypes):
        return readable(frame, "data")
    try:
        columns = [as_doubles(column, f"the column {label!r}") for label, column in frame.items()]
    except ArgumentError as error:
        raise ArgumentError(f"{error}; {advice}") from None
    return readable(np.column_stack(columns), "data")


def _names_of(sources: Any) -> list[str]:
    labels: dict[str, Any] = {}
    for label in sources:
        if str(label) in labels:
            raise ArgumentError(f"the sources {labels[str(label)]!r} and {label!r} have the same name as text")
        labels[str(label)] = label
    return list(labels)


def _aligned(weights: Any, rounds: Any, sources: Any) -> Any:
    """Weights that carry labels, in the order of the data."""
    if not (isinstance(weights, Mapping) or is_series(weights) or is_frame(weights)):
        return weights
    for source in sources:
        if source not in weights:
            raise ArgumentError(f"weights has no entry for source {source!r}")
    return weights.reindex(rounds)[list(sources)] if is_frame(weights) else [weights[source] for source in sources]


def _row_weights(data: Any, weights: Any, source_of_row: Array, sources: Any) -> Array | None:
    if weights is None:
        return None
    if isinstance(weights, str):
        return as_doubles(_column(data, weights, "weights").to_series(), f"the column {weights!r}")
    if isinstance(weights, Mapping) or (is_series(weights) and not weights.index.equals(data.index)):
        return as_doubles(_aligned(weights, None, sources), "weights")[source_of_row]
    values = as_doubles(weights, "weights")
    if values.shape != (len(data),):
        raise ShapeError(f"weights has shape {values.shape}, but data has {len(data)} rows")
    return values


def _refuse_repeats(round_of_row: Array, source_of_row: Array, rounds: Any, sources: Any) -> None:
    pairs = round_of_row.astype(np.int64) * len(sources) + source_of_row
    repeated = sys.modules["pandas"].Index(pairs).duplicated()
    if repeated.any():
        row = int(repeated.argmax())
        first = int((pairs == pairs[row]).argmax())
        source, round = sources[source_of_row[row]], rounds[round_of_row[row]]
        error = ArgumentError(f"source {source!r} reports twice in round {round}, in rows {first} and {row} of data")
        error.row, error.source = row, source
        raise error
