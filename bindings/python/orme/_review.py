"""The review of a whole table, and its labelled results."""

from __future__ import annotations

import warnings
from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple, overload

import numpy as np

from . import _reports, _weights
from ._arrays import Array
from ._errors import NoDataError, OrmeError, warning_for
from ._findings import Findings, find
from ._frames import is_frame, pandas, with_labels
from ._layouts import Request
from ._options import Angles, Duplicates, Ordered
from ._panels import frame_or_array
from ._plot_review import draw
from ._reports import Reports
from ._results import Columns

# An array if the data was an array, and a pandas series or frame if it was a frame.
Labelled = Any
# A pandas frame.
Frame = Any

_SOURCE_COLUMNS = "suspect score kind sentence first last size effect coordinate".split()
_EPISODE_COLUMNS = "source coordinate first last reports kind size sentence".split()
_LISTED_GROUPS = 10


@overload
def review(
    data: Any, *, round: Any = ..., source: Hashable = ..., values: Any = ..., weights: Any = ...,
    by: None = ..., ordered: Ordered | None = ..., tolerance: float | None = ...,
    duplicates: Duplicates | None = ..., angles: Angles | None = ..., turn: float | None = ...,
    signed_angles: bool | None = ..., threads: int | None = ..., **options: Any,
) -> Review:
    ...


@overload
def review(
    data: Any, *, round: Any = ..., source: Hashable = ..., values: Any = ..., weights: Any = ...,
    by: str | int | list[Any], ordered: Ordered | None = ..., tolerance: float | None = ...,
    duplicates: Duplicates | None = ..., angles: Angles | None = ..., turn: float | None = ...,
    signed_angles: bool | None = ..., threads: int | None = ..., **options: Any,
) -> Reviews:
    ...


def review(
    data: Any,
    *,
    round: Any = None,
    source: Hashable = None,
    values: Any = None,
    weights: Any = None,
    by: str | int | list[Any] | None = None,
    ordered: Ordered | None = None,
    tolerance: float | None = None,
    duplicates: Duplicates | None = None,
    angles: Angles | None = None,
    turn: float | None = None,
    signed_angles: bool | None = None,
    threads: int | None = None,
    **options: Any,
) -> Review | Reviews:
    """Says which sources of a table are bad, how and since when, and gives each round's estimate with hindsight.

    `data` is an array of rounds x sources (x values), or a frame of pandas, polars or Arrow. A wide frame has a row
    for each round and a column for each source. A long one has a row for each report. `round`, `source` and `values`
    name its columns where their names and contents do not tell; `round` may list several. `by` names the columns of
    groups, such as sites, that are each reviewed alone. `weights` is as in `fit`.

    Rounds whose labels are numbers, dates or times are sorted, and a fault then has a start and an end. Other labels
    are taken for items, whose order means nothing. `ordered` overrides that choice. A gap of up to `tolerance` is never
    a fault. `duplicates` says what to do if a source reports twice in a round. `angles` lists the values that are
    directions, with `turn` to a full turn. The other options are `epsilon`, `minimum` and `maximum`.
    """
    options.update(ordered=ordered, tolerance=tolerance, duplicates=duplicates)
    options.update(angles=angles, turn=turn, signed_angles=signed_angles)
    data = frame_or_array(with_labels(data), round, source, values, by)
    result: Review | Reviews
    if is_frame(data):
        group_of_row, groups = (None, None) if by is None else _reports.groups_in(data, by)
        reserved = [*_weights.columns_of(weights, data), *(() if groups is None else groups.names)]
        reports, table = _reports.of_frame(data, Request(round, source, values, reserved, group_of_row), weights)
        original = _Original(data.copy(), table.columns, table.sources is not None and reports.shape == ())
    else:
        (reports, array), group_of_row = _reports.of_array(data, weights), None
        original = _Original(array.copy())
    if group_of_row is None:
        result = Review(reports, find(reports, options, threads), original)
        found = [warning_for(name) for name in result.warnings]
    else:
        result = Reviews(_reports.split(reports, group_of_row, groups), groups.names, options, threads, original)
        found = result._each_warning_once()
    for warning in found:
        warnings.warn(warning, stacklevel=2)
    return result


class _Original(NamedTuple):
    """A copy of the caller's data, on which the faulty values are marked."""

    data: Any
    columns: Array | None = None  # those of a frame that hold values
    is_one_column: bool = False

    def _mask(self, cells: Array) -> Array:
        mask = np.zeros(self.data.shape, bool)
        mask.flat[cells] = True
        return mask

    def marks(self, cells: Array, rows: Any) -> Labelled:
        if self.columns is None:
            return self._mask(cells)
        marks = pandas().DataFrame(self._mask(cells), self.data.index, self.data.columns).iloc[rows, self.columns]
        return marks.iloc[:, 0] if self.is_one_column else marks

    def without(self, cells: Array, rows: Any) -> Labelled:
        mask = self._mask(cells)
        if self.columns is None:
            return np.where(mask, np.nan, self.data)
        cleaned = self.data.set_axis(range(self.data.shape[1]), axis=1).copy()
        for place in np.flatnonzero(mask.any(axis=0)):
            cleaned[place] = cleaned[place].mask(mask[:, place]).array
        return cleaned.set_axis(self.data.columns, axis=1).iloc[rows]


class Review:
    """What `review` returns. Print it for the verdict. It never changes, so threads may share it, and it pickles.

    Its results are arrays if the data was an array, and pandas objects if it was a frame. `sources` and `episodes` are
    always pandas frames.
    """

    def __init__(self, reports: Reports, findings: Findings, original: _Original, is_group: bool = False) -> None:
        self._reports, self._findings, self._original = reports, findings, original
        self._rows = np.unique(reports.rows) if is_group else slice(None)

    @property
    def estimate(self) -> Labelled:
        """Each round's level, with hindsight: a number for each round, or a row of them. NaN if it had no report."""
        return self._labelled(self._findings.estimates, self._reports.rounds)

    @property
    def standard_error(self) -> Labelled:
        """The standard deviation that chance gives `estimate`."""
        return self._labelled(self._findings.errors, self._reports.rounds)

    @property
    def suspects(self) -> list[Any]:
        """The labels of the sources that are held to be faulty, with the worst first."""
        table = self._findings.sources
        labels = list(self._reports.sources)
        return [labels[place] for place in table["source"][table["suspect"] == 1]]

    @property
    def sources(self) -> Frame:
        """A row for each source, from the highest score down, with a suspect's kind of fault, sentence and rounds.

        The figures are those of the value on which it scores highest. `effect` is the most that the source would have
        moved a round's plain mean.
        """
        frame = self._frame(self._findings.sources, _SOURCE_COLUMNS).astype({"suspect": bool})
        return frame.set_index("source").rename_axis(getattr(self._reports.sources, "name", None) or "source")

    @property
    def episodes(self) -> Frame:
        """A row for each stretch of rounds in which a source was faulty. There are none unless `ordered`."""
        return self._frame(self._findings.episodes, _EPISODE_COLUMNS)

    @property
    def faulty(self) -> Labelled:
        """True for each faulty value, laid out as the values of the data were."""
        return self._original.marks(self._faulty_cells, self._rows)

    @property
    def cleaned(self) -> Labelled:
        """The data, with each faulty value missing. A suspect that is always off in one way may have none."""
        return self._original.without(self._faulty_cells, self._rows)

    @property
    def score(self) -> Labelled:
        """Each source's worst trait over that trait's bound, on each value. Above 1, the source is a suspect."""
        return self._figure("score")

    @property
    def offset(self) -> Labelled:
        """How far each source reads above the others, in the data's unit."""
        return self._figure("offset")

    @property
    def gain(self) -> Labelled:
        """How much more than the others each source moves with the level: -0.2 is a fifth less."""
        return self._figure("gain")

    @property
    def noise(self) -> Labelled:
        """Each source's standard deviation over the typical source's."""
        return self._figure("noise")

    @property
    def lag(self) -> Labelled:
        """How many rounds late each source reads. NaN unless `ordered`."""
        return self._figure("lag")

    @property
    def faulty_share(self) -> Labelled:
        """The share of each source's values that are faulty."""
        return self._figure("faulty_share")

    @property
    def weight(self) -> Labelled:
        """How much each source's sound values count in the estimates, where a typical source has 1."""
        return self._figure("weight")

    @property
    def ordered(self) -> bool:
        """Whether the order of the rounds was taken to mean something."""
        return bool(self._findings.options["ordered"])

    @property
    def options(self) -> dict[str, Any]:
        """The options in force, given or default."""
        return dict(self._findings.options)

    @property
    def warnings(self) -> tuple[str, ...]:
        """The names of the warnings that any round earned."""
        return self._findings.warnings

    def plot(self, coordinate: Any = None, sources: Sequence[Any] | None = None) -> Any:
        """Draws some sources against the estimate, their episodes, and the highest scores. Returns matplotlib's figure.

        By default it shows the value on which the worst source scores highest, and the worst suspects on that value.
        """
        return draw(self._reports, self._findings, coordinate, sources)

    def __repr__(self) -> str:
        return "\n".join([self._findings.summary, *self._findings.notes])

    @property
    def _faulty_cells(self) -> Array:
        cells: Array = self._reports.cells[self._findings.faulty]
        return cells

    def _figure(self, name: str) -> Labelled:
        return self._labelled(self._findings.figures[name], self._reports.sources, name)

    def _labelled(self, table: Array, index: Any, name: Hashable = None) -> Labelled:
        values, coordinates = table.reshape(len(table), *self._reports.shape).copy(), self._reports.coordinates
        if not self._reports.labelled:
            return values
        if values.ndim == 2:
            return pandas().DataFrame(values, index, coordinates)
        return pandas().Series(values, index, name=coordinates[0] if name is None and coordinates is not None else name)

    def _frame(self, table: Columns, first: list[str]) -> Frame:
        """One of the library's tables, with labels for its numbers of rounds, sources and values."""
        reports = self._reports
        coordinates = range(reports.values.shape[1]) if reports.coordinates is None else reports.coordinates
        labels = {"source": reports.sources, "coordinate": coordinates, "first": reports.rounds, "last": reports.rounds}
        names = [*first, *(name for name in table if name not in first)]
        if reports.shape == () and reports.coordinates is None:
            names.remove("coordinate")
        columns = {name: _picked(labels[name], table[name]) if name in labels else table[name] for name in names}
        return pandas().DataFrame(columns, copy=True)


def _picked(labels: Any, places: Array) -> Any:
    """The labels at these places, and a missing value for -1. Whole numbers stay whole."""
    series = pandas().Series(labels.to_flat_index() if hasattr(labels, "to_flat_index") else labels)
    if isinstance(series.dtype, np.dtype) and series.dtype.kind in "iu" and (places < 0).any():
        series = series.convert_dtypes()
    return series.reset_index(drop=True).reindex(places).reset_index(drop=True)


class Reviews(Mapping[Any, Review]):
    """What `review` returns with `by`: a mapping from each group's label to its review.

    Its frames join those of the groups, under a first level of the index that has the group.
    """

    def __init__(
        self,
        parts: Iterator[tuple[Hashable, Reports]],
        names: Sequence[Hashable],
        options: Mapping[str, Any],
        threads: int | None,
        original: _Original,
    ) -> None:
        self._names, self._original = list(names), original
        self._reviews: dict[Any, Review] = {}
        self._empty: list[Hashable] = []
        for group, reports in parts:
            try:
                self._reviews[group] = Review(reports, find(reports, options, threads), original, is_group=True)
            except NoDataError:
                self._empty.append(group)
            except OrmeError as error:
                error.args = (f"in group {group!r}: {error}",)
                raise
        if not self._reviews:
            raise NoDataError("no group of data has a usable value")

    def __getitem__(self, group: Any) -> Review:
        return self._reviews[group]

    def __iter__(self) -> Iterator[Any]:
        return iter(self._reviews)

    def __len__(self) -> int:
        return len(self._reviews)

    @property
    def estimate(self) -> Labelled:
        """By group and round."""
        return self._joined("estimate")

    @property
    def standard_error(self) -> Labelled:
        """By group and round."""
        return self._joined("standard_error")

    @property
    def suspects(self) -> list[tuple[Any, Any]]:
        """Each suspect's group and label, with the worst first."""
        return [(group, source) for _, group, source in self._ranked()]

    @property
    def sources(self) -> Frame:
        """By group and source, from the highest score down."""
        return self._joined("sources").sort_values("score", ascending=False, kind="stable")

    @property
    def episodes(self) -> Frame:
        """By group."""
        return self._joined("episodes").droplevel(-1)

    @property
    def faulty(self) -> Labelled:
        """True for each faulty value, laid out as the values of the data were."""
        return self._original.marks(self._faulty_cells, slice(None))

    @property
    def cleaned(self) -> Frame:
        """The data, with each faulty value missing."""
        return self._original.without(self._faulty_cells, slice(None))

    def __repr__(self) -> str:
        troubled = list(dict.fromkeys(group for _, group, _ in self._ranked()))
        lines = [f"{len(troubled)} of {len(self)} groups by {', '.join(map(str, self._names))} have suspects."]
        for group in troubled[:_LISTED_GROUPS] or list(self)[:1]:
            lines += ["", f"{group}:", *("  " + line for line in self[group]._findings.summary.splitlines())]
        if len(troubled) > _LISTED_GROUPS:
            lines += ["", f"The other {len(troubled) - _LISTED_GROUPS} are in .sources."]
        return "\n".join([*lines, "", *next(iter(self.values()))._findings.notes])

    @property
    def _faulty_cells(self) -> Array:
        return np.concatenate([each._faulty_cells for each in self.values()])

    def _ranked(self) -> list[tuple[float, Any, Any]]:
        rows = [
            (score, group, source)
            for group, each in self.items()
            for score, source in zip(each._findings.sources["score"], each.suspects)
        ]
        return sorted(rows, key=lambda row: -row[0])

    def _joined(self, name: str) -> Labelled:
        return pandas().concat([getattr(each, name) for each in self.values()], keys=list(self), names=self._names)

    def _each_warning_once(self) -> list[Any]:
        groups: dict[str, list[Any]] = {"NO_DATA": self._empty} if self._empty else {}
        for group, each in self.items():
            for name in each.warnings:
                groups.setdefault(name, []).append(group)
        count = len(self) + len(self._empty)
        return [
            warning_for(name, f"in {len(found)} of {count} groups (first in {found[0]!r}): ")
            for name, found in groups.items()
        ]
