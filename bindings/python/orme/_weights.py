"""The weights of a whole table, in the order of its data."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np

from ._arrays import Array, Floats, as_doubles
from ._errors import ArgumentError, ShapeError
from ._frames import as_pandas, is_frame, is_series
from ._tables import labels_in


def columns_of(weights: Any, data: Any) -> list[Hashable]:
    """The column that holds the weights, if one does. It then holds no values."""
    label = weights if isinstance(weights, str) else getattr(weights, "name", None)
    is_by_source = is_series(weights) and weights.index.isin(data.columns).all()  # a row of a wide frame has a name too
    return [] if label is None or is_by_source else [label]


def for_wide(weights: Any, shape: tuple[int, ...], rounds: Any = None, sources: Any = None) -> Floats:
    """An entry for each source, or for each round and source. Labels are matched, if the data has them too."""
    if sources is not None or isinstance(weights, Mapping):
        weights = _matched(as_pandas(weights), rounds, range(shape[1]) if sources is None else sources)
    table = as_doubles(weights, "weights")
    if table.shape not in (shape[:2], shape[1:2]):
        raise ShapeError(f"weights has shape {table.shape}, but data has {shape[0]} rounds and {shape[1]} sources")
    return table


def for_long(weights: Any, data: Any, source_of_row: Array, sources: Any) -> Floats:
    """An entry for each row."""
    if isinstance(weights, str):
        return as_doubles(labels_in(data, weights, "weights").to_series(), f"the column {weights!r}")
    if is_series(weights) and not weights.index.equals(data.index):
        of_rows = weights.index.is_unique and len(weights) == len(data) and data.index.isin(weights.index).all()
        weights = weights.reindex(data.index) if of_rows else dict(weights.items())
    if isinstance(weights, Mapping):
        by_source: Floats = as_doubles(_matched(weights, None, sources), "weights")[source_of_row]
        return by_source
    values = as_doubles(weights, "weights")
    if values.shape != (len(data),):
        raise ShapeError(f"weights has shape {values.shape}, but data has {len(data)} rows")
    return values


def _matched(weights: Any, rounds: Any, sources: Any) -> Any:
    if not (isinstance(weights, Mapping) or is_series(weights) or is_frame(weights)):
        return weights
    for source in sources:
        if source not in weights:
            raise ArgumentError(f"weights has no entry for source {source!r}")
    if not is_frame(weights):
        return [weights[source] for source in sources]
    if rounds.name is not None and rounds.name in weights.columns:
        weights = weights.set_index(rounds.name)
    if not weights.index.equals(rounds):
        absent = np.flatnonzero(~rounds.isin(weights.index))
        if absent.size:
            raise ArgumentError(f"weights has no row for round {rounds[absent[0]]}")
        weights = weights.reindex(rounds)
    return weights[list(sources)]
