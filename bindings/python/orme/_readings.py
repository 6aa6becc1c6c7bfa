"""A frame of readings, as the arrays that a feed takes in one call."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any, NamedTuple

import numpy as np

from . import _tables, _times, _weights
from ._arrays import Array, Floats, as_doubles
from ._errors import ArgumentError, ShapeError
from ._frames import as_pandas, is_frame, pandas
from ._text import c_texts, encoded_name


class Texts(NamedTuple):
    addresses: Array  # of each row's text
    owner: Any  # which keeps the texts alive


class Readings(NamedTuple):
    keys: Texts | None
    sources: Texts
    times: Array
    values: Floats
    weights: Floats | None
    faults: dict[int, str]  # why each of the rows that cannot go to the library is refused


def of_frame(
    data: Any, time: Hashable, source: Hashable, key: Hashable, values: Any, weights: Any, labels: tuple[str, ...]
) -> Readings:
    """`labels` are those of the feed's values, if they have any."""
    data = as_pandas(data)
    if not is_frame(data):
        raise ArgumentError(f"data is of type {type(data).__name__}, but must be a frame of pandas, polars or Arrow")
    if key is None and "key" in (*data.columns, *data.index.names):
        key = "key"
    senders = _tables.column_in(data, source, "source")
    times, faults = _times.instants(_tables.column_in(data, time, "time"), f"the column {time!r}")
    keys = None if key is None else _texts(_tables.column_in(data, key, "key"), "key", faults)
    chosen = _value_columns(data, values, labels, [time, source, key, *_weights.columns_of(weights, data)])
    series = {label: _tables.column_in(data, label, "values").to_series() for label in chosen}
    columns = [as_doubles(series[label], f"the column {label!r}") for label in chosen]
    by_row = None if weights is None else _weights.for_long(weights, data, *pandas().factorize(senders))
    return Readings(keys, _texts(senders, "source", faults), times, np.column_stack(columns), by_row, faults)


def _value_columns(data: Any, values: Any, labels: tuple[str, ...], taken: list[Hashable]) -> list[Any]:
    """Columns that bear the feed's labels are matched by them."""
    found = [label for label in data.columns if label not in taken] if values is None else _tables.listed(values)
    by_text = {str(label): label for label in found}
    if labels and all(label in by_text for label in labels):
        return [by_text[label] for label in labels]
    if labels and values is None:
        absent = next(label for label in labels if label not in by_text)
        raise ArgumentError(f"data has no column {absent!r}; list the columns of {list(labels)!r:.200} with values=")
    if not found:
        raise ShapeError("data has no column of values")
    return found


def _texts(labels: Any, role: str, faults: dict[int, str]) -> Texts:
    codes, unique = pandas().factorize(labels)
    raw, why = [b""] * (len(unique) + 1), {-1: f"its {role} is missing"}
    for place, label in enumerate(unique):
        try:  # pandas turns whole numbers into floats if one is missing
            raw[place] = encoded_name(int(label) if isinstance(label, float) and label.is_integer() else label, role)
        except ArgumentError as error:
            why[place] = str(error)
    faults.update({int(row): why[codes[row]] for row in np.flatnonzero(np.isin(codes, list(why)))})
    owner = c_texts(raw)
    return Texts(np.frombuffer(bytes(owner), np.uintp)[codes], owner)
