"""One round, from the forms that callers give to the C call that reads it."""

from __future__ import annotations

import ctypes
import math
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ._arrays import Array, Floats, address, as_doubles, is_frame, is_series, readable
from ._errors import ArgumentError, NoDataError, OrmeError, ShapeError, blame, check
from ._native import lib
from ._text import encoded_name

Shape = tuple[int, ...]


class Senders:
    """Who sent each row of a round, and with what weight."""

    def __init__(self, rows: int, names: Sequence[Any] | None, weights: Any) -> None:
        if names is not None and len(names) != rows:
            raise ShapeError(f"there are {len(names)} names, but the round has {rows} reports")
        self.rows = rows
        self.names = names
        self._c_names = None if names is None else self._encode(names)
        self.weights = None if weights is None else self._weigh(weights)

    def label(self, row: int, noun: str = "source") -> str:
        return f"{noun} {row if self.names is None else self.names[row]!r}"

    def push(self, call: Any, *arguments: Any) -> None:
        """Calls a C function whose last two arguments are the names and the weights."""
        check(call(*arguments, self._c_names, None if self.weights is None else address(self.weights)), self.names)

    def _encode(self, names: Sequence[Any]) -> ctypes.Array[ctypes.c_char_p]:
        encoded = []
        try:
            for name in names:
                encoded.append(encoded_name(name))
        except OrmeError as error:
            raise blame(error, len(encoded), names) from None
        return (ctypes.c_char_p * len(encoded))(*encoded)

    def _weigh(self, weights: Any) -> Floats:
        if isinstance(weights, Mapping) or (is_series(weights) and self.names is not None):
            keys = range(self.rows) if self.names is None else self.names
            for row, key in enumerate(keys):
                if key not in weights:
                    raise blame(ArgumentError(f"weights has no entry for {self.label(row)}"), row, self.names)
            weights = [weights[key] for key in keys]
        values = as_doubles(weights, "weights")
        if values.shape != (self.rows,):
            raise ShapeError(f"weights has shape {values.shape}, but the round has {self.rows} reports")
        return values


def check_naming(named: bool, has_names: bool) -> None:
    if named and not has_names:
        raise ArgumentError(
            "the round has no names, but this estimator knows its sources by name; give a mapping from name to report, "
            "or make it with Estimator(sources=n) to know them by position"
        )
    if has_names and not named:
        raise ArgumentError(
            "the round has names, but this estimator knows its sources by position; give a list or an array, "
            "or make it without sources to know them by name"
        )


def push(estimator: ctypes.c_void_p, named: bool, reports: Any, weights: Any, names: Any) -> Shape:
    """Takes a round, and returns the shape of one report."""
    if names is not None:
        if isinstance(reports, Mapping):
            raise ArgumentError("names is given, but the reports are a mapping, which has its own")
        if isinstance(names, (str, bytes)):
            raise ArgumentError(f"names is {names!r}, but must have an entry for each report")
        names = list(names)
    elif isinstance(reports, Mapping):
        names, reports = list(reports), list(reports.values())
    elif is_series(reports) or is_frame(reports):
        if named:
            names = list(reports.index)
        elif is_series(weights) and not weights.index.equals(reports.index):
            weights = weights.reindex(reports.index)
    check_naming(named, names is not None)

    if isinstance(reports, (list, tuple)) and not set(map(type, reports)) <= {float, int, np.float64}:
        return _push_each(estimator, reports, Senders(len(reports), names, weights))
    array, code = readable(reports, "the round")
    if array.ndim == 0:
        raise ShapeError("the round is one number, but must have a report for each source")
    push_array(estimator, array, code, Senders(len(array), names, weights))
    return array.shape[1:] or (1,)


def push_array(estimator: ctypes.c_void_p, array: Array, code: int, senders: Senders) -> None:
    """Takes an array that `readable` gave, with a source at each place of its first axis."""
    rows, dim = len(array), math.prod(array.shape[1:])
    if array.flags.c_contiguous:
        down, across = dim, 1
    else:
        array = array.reshape(rows, dim)  # a copy only if no one stride walks a report
        down, across = (stride // array.itemsize for stride in array.strides)
    senders.push(lib.orme_push_strided, estimator, address(array), code, rows, dim, down, across)


def push_pieces(estimator: ctypes.c_void_p, addresses: Array, codes: Array, sizes: list[int], senders: Senders) -> None:
    """`addresses` and `codes` have a row for each source and a column for each piece. Address 0 leaves a piece out."""
    c_sizes = np.array(sizes, np.uintp)
    arguments = address(addresses), address(codes), senders.rows, address(c_sizes), len(sizes)
    senders.push(lib.orme_push_pieces, estimator, *arguments)


def _push_each(estimator: ctypes.c_void_p, reports: Sequence[Any], senders: Senders) -> Shape:
    """Takes reports that each lie in memory of their own. None is a source that sent nothing."""
    arrays: dict[int, Array] = {}
    addresses, codes = np.zeros(len(reports), np.uintp), np.zeros(len(reports), np.intc)
    for row, report in enumerate(reports):
        if report is not None:
            try:
                array, codes[row] = readable(report, f"the report of {senders.label(row)}")
            except OrmeError as error:
                raise blame(error, row, senders.names) from error.__cause__
            arrays[row] = np.ascontiguousarray(array)
            addresses[row] = address(arrays[row])
    if not arrays:
        raise NoDataError("the round has no report")

    shape = Counter(array.shape for array in arrays.values()).most_common(1)[0][0]
    for row, array in arrays.items():
        if array.shape != shape:
            message = f"the report of {senders.label(row)} has shape {array.shape}, but this round's have {shape}"
            raise blame(ShapeError(message), row, senders.names)
    push_pieces(estimator, addresses, codes, [math.prod(shape)], senders)
    return shape
