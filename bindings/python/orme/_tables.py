"""A frame whose columns' roles are known, and how its labels and numbers are read."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any, NamedTuple

import numpy as np

from ._arrays import Array, as_doubles, readable
from ._errors import ArgumentError
from ._frames import is_series, pandas


class Table(NamedTuple):
    """A long table has a row for each report. A wide one has a row for each round, and columns for each source."""

    values: Any  # a frame; a wide one's columns are the source, or the source and then the coordinate
    columns: Array  # the positions of the caller's columns that it was made from
    rounds: Any  # an index, with the label of each row of `values`
    sources: Any = None  # likewise, if the table is long
    transposed: bool = False  # the caller's frame had a row for each source
    guessed: bool = False  # the caller did not say which column labels the rounds


def listed(values: Any) -> list[Any]:
    return [values] if isinstance(values, (str, int)) else list(values)


def labels_in(data: Any, label: Any, role: str) -> Any:
    """A column or a level of the index, as an index. A list of them gives an index of several levels."""
    if isinstance(label, list):
        levels = [labels_in(data, each, role) for each in label]
        if not levels:
            raise ArgumentError(f"{role} is an empty list, but must name a column")
        return levels[0] if len(levels) == 1 else pandas().MultiIndex.from_arrays(levels)
    return complete(column_in(data, label, role), f"the column {label!r}", role)


def column_in(data: Any, label: Hashable, role: str) -> Any:
    if label in data.columns:
        if not is_series(data[label]):
            raise ArgumentError(f"{role} is {label!r}, but data has several such columns")
        return pandas().Index(data[label], tupleize_cols=False)
    if label in data.index.names:
        return data.index.get_level_values(label)
    raise ArgumentError(f"{role} is {label!r}, but the columns of data are {list(data.columns)!r:.200}")


def complete(labels: Any, what: str, role: str) -> Any:
    if labels.nlevels == 1 and labels.hasnans:
        row = int(labels.isna().argmax())
        error = ArgumentError(f"{what} is empty in row {row}, but every report needs its {role}")
        error.row = row
        raise error
    return labels


def numbers_in(table: Table, advice: str = "choose the columns with values=") -> tuple[Array, int]:
    """The values as `readable` gives them. `advice` is for a long table that has text among them."""
    frame = table.values
    if all(isinstance(dtype, np.dtype) and dtype.kind in "fiu" for dtype in frame.dtypes):
        return readable(frame, "data")
    try:
        columns = [as_doubles(column, f"the column {label!r}") for label, column in frame.items()]
    except ArgumentError as error:
        if table.sources is None:
            advice = "name a column of times with round=, and in a long frame that of the sources with source="
        raise ArgumentError(f"{error}; {advice}") from None
    return readable(np.column_stack(columns), "data")


def by_source(table: Table) -> tuple[Array, int, Any, Any]:
    """A wide table as rounds x sources, or rounds x sources x values; its orme_type; and the labels of both axes."""
    labels = table.values.columns
    sources = labels.unique(level=0)
    if labels.nlevels == 1:
        return (*numbers_in(table), sources, None)
    coordinates = labels.unique(level=1)
    full = table.values.reindex(columns=pandas().MultiIndex.from_product([sources, coordinates]))
    array, code = numbers_in(table._replace(values=full))
    return array.reshape(len(full), len(sources), len(coordinates)), code, sources, coordinates


def names_of(sources: Any) -> list[str]:
    """The sources as the library knows them."""
    labels: dict[str, Any] = {}
    for label in sources:
        if str(label) in labels:
            raise ArgumentError(f"the sources {labels[str(label)]!r} and {label!r} have the same name as text")
        labels[str(label)] = label
    return list(labels)


def reported_twice(source: Any, round: Any, first: int, row: int, advice: str = "") -> ArgumentError:
    where = f"in round {round}, in rows {first} and {row} of data"
    error = ArgumentError(f"source {source!r} reports twice {where}{advice}")
    error.row, error.source = row, source
    return error


def first_repeat(when: Array, who: Array) -> tuple[int, int] | None:
    """The first two reports of one source in one round."""
    pairs = when.astype(np.int64) * (int(who.max(initial=0)) + 1) + who
    repeated = pandas().Index(pairs).duplicated()
    if not repeated.any():
        return None
    row = int(repeated.argmax())
    return int((pairs == pairs[row]).argmax()), row
