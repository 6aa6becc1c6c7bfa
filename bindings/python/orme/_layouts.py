"""Which parts of a frame label its rounds and its sources, and which hold values. Where no rule decides, it asks."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from . import _roles as roles
from ._arrays import Array
from ._errors import ArgumentError, NoDataError
from ._frames import is_series, pandas
from ._tables import Table, labels_in, listed

_INDEX = object()  # stands for an index that has no name
_FEWEST_SOURCES = 3
_MOST_KEY_COLUMNS = 4  # the numbers of rounds and sources are sought among these first columns


class Request(NamedTuple):
    """What the caller said of the frame's columns."""

    round: Any
    source: Hashable
    values: Any
    reserved: Sequence[Hashable] = ()  # columns with another role: weights and groups
    groups: Array | None = None  # the number of each row's group
    # Programs rely on how `fit` reads a plain wide frame, so it takes one as it stands where a review would ask.
    lenient: bool = False


def table_of(data: Any, request: Request) -> Table:
    if data.empty:
        raise NoDataError(f"data has shape {data.shape}, and so holds no value")
    if data.columns.nlevels > 2:
        raise ArgumentError("data has columns of over two levels, but they must be the source and then the coordinate")
    if data.columns.nlevels == 2:
        return _two_levels(data, request)
    fields = _unassigned(data, request)
    round = "round" if request.round is None and "round" in fields else request.round
    source = "source" if request.source is None and "source" in fields else request.source
    fields = {label: field for label, field in fields.items() if label not in (*_as_list(round), source)}
    if request.lenient and source is None and request.values is not None and data.index.nlevels == 1:
        fields = {}
    named = _named_source(fields, data, request) if source is None else source
    guessed = round is None
    if guessed:
        round = _round_among({label: field for label, field in fields.items() if label != named}, data, named)
        fields.pop(round, None)
    if round is None and named is not None and _has_a_row_for_each_source(data, named, request, source is not None):
        columns = _value_columns(data, request, [named])
        values = data.iloc[:, columns].set_axis(labels_in(data, named, "source"), axis=0).T
        return Table(values, columns, values.index, transposed=True)
    is_index = round in (None, _INDEX) or (guessed and [round] == data.index.names and round not in data.columns)
    rounds = data.index if is_index else labels_in(data, round, "round")
    if source is None:
        source = _source_among(fields, named, rounds, request)
    columns = _value_columns(data, request, [*_as_list(round), source])
    if source is None:
        return _wide(data, columns, rounds, request)
    if round is None:
        raise ArgumentError(f"data has a column of sources, {source!r}, but none of rounds; name that with round=")
    if request.values is None and not request.lenient:
        columns = _without(roles.describes_a_report, data, columns)
    return Table(data.iloc[:, columns], columns, rounds, labels_in(data, source, "source"), guessed=guessed)


def _as_list(labels: Any) -> list[Any]:
    return labels if isinstance(labels, list) else [labels]


def _unassigned(data: Any, request: Request) -> dict[Any, Any]:
    """The index's levels and the columns that the caller gave no role, by label."""
    fields = {}
    if not roles.has_default_index(data):
        for level, name in enumerate(data.index.names):
            if name is not None or data.index.nlevels == 1:
                fields[_INDEX if name is None else name] = data.index.get_level_values(level)
    fields.update(data.items())
    for label in (*request.reserved, *(() if request.values is None else listed(request.values))):
        fields.pop(label, None)
    return fields


def _named_source(fields: dict[Any, Any], data: Any, request: Request) -> Any:
    """The one column or level whose name says that it holds the sources."""
    if roles.names_sources(data.columns.name):
        return None
    found = [label for label, field in fields.items() if roles.names_sources(label) and not roles.is_fractional(field)]
    texts = [label for label in found if not roles.is_numeric(fields[label])]
    if len(texts) > 1:
        raise ArgumentError(f"any of {texts!r:.200} could name the sources; say which with source=")
    return (texts or found)[0] if len(texts or found) == 1 else None


def _labels_rounds(label: Any, field: Any, may_be_a_source: bool) -> bool:
    if roles.holds_times(field) or roles.names_times(label):
        return True
    if not roles.names_rounds(label):
        return False
    return not (may_be_a_source and roles.is_numeric(field)) or (field.is_monotonic_increasing and field.nunique() > 1)


def _round_among(fields: dict[Any, Any], data: Any, source: Any) -> Any:
    texts = [label for label, field in fields.items() if not roles.is_numeric(field)]
    is_wide = source is None and not texts
    found = [label for label, field in fields.items() if _labels_rounds(label, field, is_wide)]
    levels = [label for label in fields if not is_series(fields[label])]
    if len(levels) == 1 and levels[0] in found:
        return levels[0]
    if len(found) > 1:
        raise ArgumentError(
            f"any of {found!r:.200} could label the rounds; say which with round=, which also takes a list of them"
        )
    counters = [label for label, field in fields.items() if roles.counts_rows(label, field)]
    if is_wide and not (found or levels or counters):
        columns = list(fields.values())
        counters = [label for at, label in enumerate(fields) if roles.runs_like_a_clock(columns[at], columns[at - 1])]
    if source is None and len(texts) == 1 and not (found or levels):
        if roles.spells_measurements(fields[texts[0]]):
            return None
        if len(data) < len(fields) - 1 and fields[texts[0]].is_unique:
            raise _rows_in_doubt(texts[0])
    if source is not None:  # then rounds come several times each
        levels, texts = ([label for label in some if not fields[label].is_unique] for some in (levels, texts))
        counters = []
    return next((some[0] for some in (found, levels, texts, counters) if len(some) == 1), None)


def _repeats(labels: Any, request: Request) -> bool:
    keys = [labels.factorize()[0]] + ([] if request.groups is None else [request.groups])
    return bool(pandas().MultiIndex.from_arrays(keys).has_duplicates)


def _has_a_row_for_each_source(data: Any, named: Any, request: Request, confirmed: bool) -> bool:
    """Where nothing labels the rounds, but `named` may hold the sources."""
    if _repeats(labels_in(data, named, "source"), request):
        return False
    if confirmed or roles.names_rounds(data.columns.name):
        return True
    if request.lenient and (named not in data.columns or (named != data.columns[0] and roles.is_numeric(data[named]))):
        return False
    raise _rows_in_doubt(named)


def _rows_in_doubt(label: Any) -> ArgumentError:
    return ArgumentError(f"give source={label!r} if each row of data is a source, or round={label!r} if it is a round")


def _source_among(fields: dict[Any, Any], named: Any, rounds: Any, request: Request) -> Any:
    """None if the table is wide."""
    repeats = _repeats(rounds, request)
    if named is not None and is_series(fields[named]):
        has_values = any(map(roles.names_quantities, fields))
        if repeats or has_values or not roles.is_numeric(fields[named]):
            return named
        if not request.lenient and request.values is None:
            raise ArgumentError(
                f"if the column {named!r} says who reported, name it with source= and the rounds with round=; "
                "if it is one source's reports, list the sources' columns with values="
            )
    if not repeats:
        return None
    others = [label for label, field in fields.items() if not (is_series(field) and roles.is_numeric(field))]
    return named if named is not None else others[0] if len(others) == 1 and others[0] is not _INDEX else None


def _value_columns(data: Any, request: Request, taken: list[Any]) -> Array:
    if request.values is None:
        found = [place for place, label in enumerate(data.columns) if label not in (*taken, *request.reserved)]
    else:
        for label in listed(request.values):
            if label not in data.columns:
                raise ArgumentError(f"values names {label!r}, but the columns of data are {list(data.columns)!r:.200}")
        found = list(data.columns.get_indexer_for(listed(request.values)))
    if not found:
        raise NoDataError("data has no column of values")
    return np.array(found, np.intp)


def _without(is_unwanted: Callable[[Any, Any], bool], data: Any, columns: Array) -> Array:
    """Unless that would leave none."""
    wanted = [not is_unwanted(label, column) for label, column in data.iloc[:, columns].items()]
    return columns[wanted] if any(wanted) else columns


def _wide(data: Any, columns: Array, rounds: Any, request: Request) -> Table:
    if request.values is None:
        columns = _without(roles.counts_rows, data, columns)
        for place in columns:
            label = data.columns[place]
            if roles.names_rounds(label) and _labels_rounds(label, data.iloc[:, place], True):
                raise ArgumentError(
                    f"the column {label!r} seems to label rounds, and not to be a source; "
                    "name it in round=, drop it, or list the sources' columns with values="
                )
        if rounds is data.index:
            _refuse_a_grid(data.iloc[:, columns[:_MOST_KEY_COLUMNS]])
    if rounds is data.index and rounds.nlevels > 1:
        raise ArgumentError(f"data has an index of {rounds.nlevels} levels; name them with round= and source=")
    return Table(_distinct(data.iloc[:, columns]), columns, rounds)


def _refuse_a_grid(frame: Any) -> None:
    """A long table that numbers its rounds and its sources, under names that say nothing, would pass for a wide one."""
    whole = [(label, column) for label, column in frame.items() if column.dtype.kind in "iu"]
    for (first, one), (second, other) in combinations(whole, 2):
        if roles.form_a_grid(one, other):
            raise ArgumentError(
                f"the columns {first!r} and {second!r} seem to number the rounds and the sources; say which is which "
                "with round= and source=, or list the sources' columns with values="
            )


def _distinct(values: Any) -> Any:
    if values.columns.has_duplicates:
        raise ArgumentError(f"data has two columns {values.columns[values.columns.duplicated()][0]!r}")
    return values


def _two_levels(data: Any, request: Request) -> Table:
    """`reset_index` leaves columns of labels whose second level is "". They are set aside."""
    round, tops = request.round, data.columns.get_level_values(0)
    is_label = np.asarray(data.columns.get_level_values(1).astype(object) == "") | tops.isin(request.reserved)
    is_label |= np.array([top in _as_list(round) or both in _as_list(round) for top, both in zip(tops, data.columns)])
    if round is None and len(spare := [top for top in tops[is_label] if top not in request.reserved]) == 1:
        round = spare[0]
    if round is None and len(levels := [name for name in data.index.names if name not in request.reserved]) > 1:
        raise ArgumentError(f"data has an index of {len(levels)} levels; name those of the rounds with round=")
    if round is None and data.index.nlevels > 1:
        round = levels[0]
    rounds = data.index if round is None else labels_in(data, round, "round")
    columns = np.flatnonzero(~is_label)
    level = _level_of_sources(data.columns[columns], request.source)
    if request.values is not None:
        columns = np.concatenate([_under(data.columns, columns, label) for label in listed(request.values)])
    values = data.iloc[:, columns]
    return Table(_distinct(values.swaplevel(axis=1) if level == 1 else values), columns, rounds)


def _under(labels: Any, among: Array, label: Any) -> Array:
    for found in (labels.get_level_values(0), labels.get_level_values(1), labels.to_flat_index()):
        if places := [place for place in among if found[place] == label]:
            return np.array(places, np.intp)
    raise ArgumentError(f"values names {label!r}, but the columns of data are {list(labels)!r:.200}")


def _level_of_sources(labels: Any, source: Any) -> int:
    names = list(labels.names)
    if source is not None:
        if source not in (*names, 0, 1):
            raise ArgumentError(f"source is {source!r}, but the levels of the columns are {names!r}, or 0 and 1")
        return int(names.index(source) if source in names else source)
    found = [labels.unique(level=level) for level in (0, 1)]
    signs = (
        [roles.names_sources(name) for name in names],
        [roles.names_quantities(name) for name in names][::-1],
        [all(map(roles.names_quantities, level)) for level in found][::-1],
        [len(level) > 1 for level in found],
    )
    for sign in signs:
        if sum(sign) == 1:
            return sign.index(True)
    if names[0] is not None or names[1] is None:
        return 0
    # Both `pivot`, whose first level is the values, and `concat`, whose first is the sources, leave it unnamed.
    enough = [len(level) >= _FEWEST_SOURCES for level in found]
    if sum(enough) == 1:
        return enough.index(True)
    raise ArgumentError(
        f"give source={names[1]!r} if {list(found[1][:3])!r} are sources, or source=0 if {list(found[0][:3])!r} are"
    )
