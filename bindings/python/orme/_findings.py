"""One call of the library's review, and a copy of all that it found."""

from __future__ import annotations

import ctypes
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from . import _options, _tables
from ._arrays import Array, Floats, address
from ._errors import ArgumentError, NoDataError, OrmeError, check, warning_names
from ._native import lib, text
from ._order import in_words
from ._reports import Reports
from ._results import Columns, read_table
from ._text import c_texts, encoded

_FIGURES = "score", "offset", "gain", "noise", "lag", "faulty_share", "weight"
_EXPLAINED_SUSPECTS = 10


class Findings(NamedTuple):
    estimates: Floats  # rounds x values
    errors: Floats
    figures: dict[str, Floats]  # each is sources x values
    faulty: Array  # reports x values
    sources: Columns
    episodes: Columns
    summary: str
    notes: list[str]  # on how the data was read
    options: dict[str, Any]
    warnings: tuple[str, ...]


def find(reports: Reports, options: Mapping[str, Any], threads: int | None) -> Findings:
    pointer = ctypes.c_void_p()
    try:
        _create(reports, options, threads, pointer)
        for what, labels in _labels(reports).items():
            texts = c_texts([encoded(label, f"a label of the {what}") for label in labels])
            check(lib.orme_review_set_labels(pointer, what.encode(), texts, len(texts)))
        return _copy(pointer, reports, options.get("ordered") is None)
    finally:
        lib.orme_review_destroy(pointer)


def _create(reports: Reports, options: Mapping[str, Any], threads: int | None, out: ctypes.c_void_p) -> None:
    count, dim = reports.values.shape
    if count == 0:
        raise NoDataError("data holds no value")
    given = _options.with_angles_placed(options, range(dim) if reports.coordinates is None else reports.coordinates)
    if given.get("ordered") is None:
        given["ordered"] = "auto" if reports.sorted else False
    when, who = (np.ascontiguousarray(numbers, np.uintp) for numbers in (reports.when, reports.who))
    values = np.ascontiguousarray(reports.values)
    weights = None if reports.weights is None else np.ascontiguousarray(reports.weights)
    arrays = address(when), address(who), address(values), None if weights is None else address(weights)
    sizes = count, len(reports.rounds), len(reports.sources), dim
    with _options.native(given) as native:
        status = lib.orme_review_create_weighted(
            *arrays, *sizes, native, _options.thread_count(threads), ctypes.byref(out)
        )
        try:
            check(status)
        except OrmeError as error:
            raise _located(error, reports) from None


def _located(error: OrmeError, reports: Reports) -> OrmeError:
    """The library knows only the numbers of reports, rounds and sources. This gives the caller's."""
    report = error.row
    if report is None:
        return error
    source, row = reports.sources[reports.who[report]], int(reports.rows[report])
    round = reports.rounds[reports.when[report]]
    twins = np.flatnonzero((reports.when == reports.when[report]) & (reports.who == reports.who[report]))
    weight = 1.0 if reports.weights is None else reports.weights[report]
    if not 0 <= weight < np.inf:
        error = ArgumentError(
            f"source {source!r} has weight {weight:g} in round {round} (row {row} of data), "
            "but a weight must be finite and at least 0"
        )
    elif twins[0] < report:
        advice = "; give duplicates='mean', 'first' or 'last', or name what tells them apart in by= or round="
        error = _tables.reported_twice(source, round, int(reports.rows[twins[0]]), row, advice)
    else:
        error.args = (f"in round {round} (row {row} of data): {error}",)
    error.row, error.source = row, source
    return error


def _labels(reports: Reports) -> dict[str, list[str]]:
    """An array's are its indexes, which count from 0 where the library would count from 1."""
    if not reports.labelled:
        sizes = {"rounds": len(reports.rounds), "sources": len(reports.sources), "coordinates": reports.values.shape[1]}
        return {what: [str(place) for place in range(size)] for what, size in sizes.items()}
    labels = {"rounds": reports.rounds, "sources": reports.sources, "coordinates": reports.coordinates}
    return {what: in_words(index) for what, index in labels.items() if index is not None}


def _notes(reports: Reports, ordered: bool, was_chosen: bool) -> list[str]:
    notes = []
    if reports.labelled:
        values = () if reports.coordinates is None else reports.coordinates
        roles = {"rounds": reports.rounds.names, "sources": reports.sources.names, "values": values}
        named = {role: [repr(name) for name in names if name is not None] for role, names in roles.items()}
        if parts := [f"{role} from {', '.join(names):.200}" for role, names in named.items() if names]:
            notes.append(f"Took {'; '.join(parts)}.")
    if was_chosen and not ordered:
        advice = "" if reports.sorted else "convert them with pandas.to_datetime, or sort the rows and "
        notes.append(f"If the rounds are times, {advice}give ordered=True.")
    elif was_chosen and (not reports.labelled or reports.rounds.dtype.kind in "iu"):
        notes.append("If the rounds are numbered items, and not times, give ordered=False.")
    return notes


def _copy(pointer: ctypes.c_void_p, reports: Reports, order_was_chosen: bool) -> Findings:
    def filled(call: Any, rows: int, *name: bytes, dtype: type = np.float64) -> Array:
        out: Array = np.empty((rows, reports.values.shape[1]), dtype)
        check(call(pointer, *name, address(out), *out.shape))
        return out

    summary = ctypes.c_char_p()
    check(lib.orme_review_summary(pointer, _EXPLAINED_SUSPECTS, ctypes.byref(summary)))
    options = _options.in_force(lib.orme_review_get_option, pointer)
    return Findings(
        filled(lib.orme_review_estimates, len(reports.rounds)),
        filled(lib.orme_review_standard_errors, len(reports.rounds)),
        {name: filled(lib.orme_review_figure, len(reports.sources), name.encode()) for name in _FIGURES},
        filled(lib.orme_review_faulty, len(reports.values), dtype=np.bool_),
        read_table(lib.orme_review_sources, pointer),
        read_table(lib.orme_review_episodes, pointer),
        text(summary.value or b"").rstrip("\n"),
        _notes(reports, options["ordered"], order_was_chosen),
        options,
        warning_names(lib.orme_review_warnings(pointer)),
    )
