"""One round, from the forms that callers give to the C call that reads it."""

from __future__ import annotations

import ctypes
import math
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ._arrays import Array, Floats, address, as_doubles, listed, readable
from ._errors import ArgumentError, NoDataError, OrmeError, ShapeError, blame, check
from ._frames import is_frame, is_series, with_labels
from ._labels import aligned, all_same, as_texts, in_order, labels_of, merged, placed
from ._native import EMPTY_COORDINATE, F64, FEW, FEW_REPORTS, lib
from ._roles import has_default_index, is_fractional, names_sources
from ._text import c_texts, encoded_name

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
        return c_texts(encoded)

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


class Form(NamedTuple):
    """How a round's values lie in the library, and how the caller sees them."""

    shape: Shape = (-1,)  # of one report, as the caller sent it
    values: tuple[str, ...] = ()  # the label of each of the library's coordinates, if they have labels
    sources: tuple[str, ...] = ()  # likewise, of sources that it knows by position
    places: tuple[int, ...] | None = None  # the library's coordinate for each of the caller's, if they differ
    false_warnings: int = 0  # those that only the places kept for absent labels earn


class Round(NamedTuple):
    """A round that is ready to be pushed."""

    form: Form
    push: Callable[[ctypes.c_void_p], None]


def prepare(named: bool, reports: Any, weights: Any, names: Any, last: Form) -> Round:
    """`last` is the form of the round before."""
    form = Form()
    if type(reports) is not np.ndarray:
        reports = with_labels(reports)
    if named and is_frame(reports):
        reports, names = _index_by_name(reports, names)
    if names is not None:
        if isinstance(reports, Mapping):
            raise ArgumentError("names is given, but the reports are a mapping, which has its own")
        if isinstance(names, (str, bytes)):
            raise ArgumentError(f"names is {names!r}, but must have an entry for each report")
        names = listed(names)
    elif isinstance(reports, Mapping):
        names, reports = list(reports), list(reports.values())
    elif is_series(reports) or is_frame(reports):
        if named:
            names = list(reports.index)
        else:
            reports, weights, sources = _rows_by_label(reports, weights, last.sources)
            form = Form(sources=sources)
    check_naming(named, names is not None)

    if is_frame(reports):
        reports, form = _columns_by_label(reports, form, last.values)
    elif isinstance(reports, (list, tuple)) and not set(map(type, reports)) <= {float, int, np.float64}:
        return _prepare_each(reports, Senders(len(reports), names, weights), last.values)
    array, code = readable(reports, "the round")
    if array.ndim == 0:
        raise ShapeError("the round is one number, but must have a report for each source")
    senders = Senders(len(array), names, weights)
    if form.places is None:
        form = Form(array.shape[1:] or (1,), form.values, form.sources)
    return Round(form, lambda estimator: push_array(estimator, array, code, senders))


def _index_by_name(frame: Any, names: Any) -> tuple[Any, Any]:
    """A frame with no index of its own, such as any from polars, names its sources in a column."""
    if isinstance(names, str) and names in frame.columns:
        return frame.set_index(names), None
    if names is None and has_default_index(frame):
        columns = [label for label in frame.columns if names_sources(label) and not is_fractional(frame[label])]
        if len(columns) == 1:
            return frame.set_index(columns[0]), None
    return frame, names


def _rows_by_label(reports: Any, weights: Any, known: tuple[str, ...]) -> tuple[Any, Any, tuple[str, ...]]:
    """Sources that are known by position keep their places when their labels come in another order."""
    index = reports.index
    if is_series(weights) and not weights.index.equals(index):
        weights = weights.reindex(index)
    elif isinstance(weights, Mapping) and all(label in weights for label in index):
        weights = [weights[label] for label in index]
    sent = () if index.dtype.kind in "iu" else as_texts(index)  # whole numbers may be only those of rows
    if sent == known or set(sent) != set(known):
        return reports, weights, sent
    row_of = {label: row for row, label in enumerate(sent)}
    rows = [row_of[label] for label in known]
    weights = Senders(len(rows), None, weights).weights
    return reports.iloc[rows], None if weights is None else weights[rows], known


def _columns_by_label(frame: Any, form: Form, known: tuple[str, ...]) -> tuple[Any, Form]:
    sent = as_texts(frame.columns)
    order = placed(sent, known)
    if order in (sent, ()):
        return frame, form._replace(values=order)
    return _rearranged(as_doubles(frame, "the round"), sent, order, form)


def _rearranged(table: Floats, sent: tuple[str, ...], order: tuple[str, ...], form: Form) -> tuple[Floats, Form]:
    """Moves each column that was sent to its label's place."""
    place_of = {label: place for place, label in enumerate(order)}
    places = [place_of[label] for label in sent]
    moved = np.full((len(table), len(order)), np.nan)
    moved[:, places] = table
    fewest = np.isfinite(table).sum(axis=0).min() if len(sent) < len(order) else 0
    false_warnings = (EMPTY_COORDINATE if fewest > 0 else 0) | (FEW_REPORTS if fewest >= FEW else 0)
    return moved, Form((len(sent),), order, form.sources, tuple(places), false_warnings)


def _prepare_each(reports: Sequence[Any], senders: Senders, known: tuple[str, ...]) -> Round:
    """For reports that each lie in memory of their own. None is a source that sent nothing."""
    sent: tuple[str, ...] = ()
    if not set(map(type, reports)) <= {np.ndarray, list, tuple}:
        reports, sent = _values_by_label(list(map(with_labels, reports)), known)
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

    order = placed(sent, known) if shape == (len(sent),) else ()
    if order not in (sent, ()):
        table = np.full((len(reports), len(sent)), np.nan)
        for row in arrays:
            table[row] = as_doubles(reports[row], "the round")
        moved, form = _rearranged(table, sent, order, Form())
        return Round(form, lambda estimator: push_array(estimator, moved, F64, senders))

    def push(estimator: ctypes.c_void_p, alive: object = arrays) -> None:  # the addresses point into these
        push_pieces(estimator, addresses, codes, [math.prod(shape)], senders)

    return Round(Form(shape, order), push)


def _values_by_label(reports: Sequence[Any], known: tuple[str, ...]) -> tuple[Sequence[Any], tuple[str, ...]]:
    """The reports with their values in one order, and its labels: the order that all share, or else the known one."""
    listings = [labels for labels in map(labels_of, reports) if labels is not None]
    if not listings:
        return aligned(reports, "the round"), ()
    labels = None if all_same(listings) else merged(listings, "the round")
    if labels is None:
        plain = [list(report.values()) if isinstance(report, Mapping) else report for report in reports]
        return plain, as_texts(listings[0]) if all_same(listings) else ()
    rank = {label: place for place, label in enumerate(known)}
    labels.sort(key=lambda label: rank.get(str(label), len(rank)))
    return [in_order(report, labels, "the round") for report in reports], as_texts(labels)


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
