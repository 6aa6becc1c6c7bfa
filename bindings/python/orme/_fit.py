"""A whole table of rounds, and its labelled results."""

from __future__ import annotations

import math
import sys
import warnings
from collections import Counter
from collections.abc import Hashable
from typing import Any

import numpy as np

from ._arrays import Array
from ._errors import NoDataError, OrmeError, UnsupportedError, check, warning_for, warning_names
from ._estimator import Estimator
from ._labels import as_texts
from ._native import lib
from ._options import with_angles_placed
from ._panels import Panel, panel_of
from ._plot import draw
from ._results import read
from ._rounds import Form, push_array

# An array if the data was an array, and a pandas series or frame if it was a frame.
Labelled = Any

_LISTED_SOURCES = 5


def fit(
    data: Any,
    *,
    round: Any = None,
    source: Hashable = None,
    values: Any = None,
    weights: Any = None,
    threads: int | None = None,
    **options: Any,
) -> Fit:
    """Pushes a table round by round, so that no estimate depends on a later round. `data` is one of:

    - an array of rounds x sources, or rounds x sources x values;
    - a wide frame of pandas, polars or Arrow, with a row for each round and a column for each source. The index or a
      column of times labels the rounds. Columns of two levels are the source and the value, in either order;
    - a long frame, with a row for each report. `round` and `source` name its columns or index levels, where their
      names and contents do not tell. Rounds that are numbers, times or categories are sorted, and text keeps its order.

    `values` chooses among the other columns. `weights` has an entry for each source, or for each round and source; in
    a long frame it is a column's name, a mapping by source, or has an entry for each row. The options are those of
    `Estimator`. A round with no usable value gives NaN, and each kind of warning is given once.
    """
    panel = panel_of(data, round, source, values, weights)
    labels = range(math.prod(panel.shape)) if panel.coordinates is None else panel.coordinates
    options = with_angles_placed(options, labels)
    result = Fit(panel, Estimator(None if panel.names else panel.source_count, threads=threads, **options))
    for name, count in Counter(name for names in result.warnings for name in names).items():
        first = next(index for index, names in enumerate(result.warnings) if name in names)
        where = f"in {count} of {panel.round_count} rounds (first in {panel.round_label(first)}): "
        warnings.warn(warning_for(name, where), stacklevel=2)
    return result


class Fit:
    """What `fit` returns. Its results are arrays if the data was an array, and pandas objects if it was a frame."""

    estimate: Labelled
    """Each round's estimate: a number for each round, or a row of them."""
    standard_error: Labelled
    """The sampling noise of `estimate`, which does not cover what liars do."""
    warnings: list[tuple[str, ...]]
    """The names of each round's warnings."""
    estimator: Estimator
    """It has taken every round, and can go on. That changes no result here."""

    def __init__(self, panel: Panel, estimator: Estimator) -> None:
        self.estimator = estimator
        self.warnings = []
        self._rounds, self._sources, self._coordinates = panel.rounds, panel.sources, panel.coordinates
        self._shape, self._source_count = panel.shape, panel.source_count
        self._options = estimator.options
        # Only the reporters' weights are kept, so that a fit is never much larger than its data.
        self._weights: dict[int, tuple[Array, Array]] = {}
        estimates, errors = self._push_all(panel)
        if estimator.round_count == 0:
            raise NoDataError("no round of data has a usable value")
        self.estimate, self.standard_error = self._by_round(estimates), self._by_round(errors)

        # The estimator lists sources as they arrive, and lacks any that appear only in rounds that were passed over.
        place_of = {name: place for place, name in enumerate(panel.names or ())}
        self._places = np.array([place_of[name] for name in estimator.names or ()] or range(panel.source_count))
        self._per_source: dict[str, Array | str] = {}
        for name, unknown in ("trust", 1.0), ("report_counts", 0), ("source_offsets", 0.0), ("source_noise", np.nan):
            self._keep(name, unknown)

    def _push_all(self, panel: Panel) -> tuple[Array, Array]:
        dim = math.prod(panel.shape)
        estimates, errors = np.full((2, panel.round_count, dim), np.nan)
        rated = True
        with self.estimator._handle.lock:
            pointer = self.estimator._handle.pointer
            for index in range(panel.round_count):
                try:
                    reports, senders = panel.read(index)
                    push_array(pointer, reports, panel.code, senders)
                except NoDataError:
                    self.warnings.append(("NO_DATA",))
                    continue
                except OrmeError as error:
                    raise _located(error, panel, index) from None
                check(lib.orme_estimate(pointer, estimates[index].ctypes.data, dim))
                check(lib.orme_standard_error(pointer, errors[index].ctypes.data, dim))
                self.warnings.append(warning_names(lib.orme_warnings(pointer)))
                try:
                    if rated:
                        weights = read(lib.orme_round_weights, pointer, lib.orme_source_count(pointer))
                        (reporters,) = weights.nonzero()
                        self._weights[index] = reporters, weights[reporters]
                except UnsupportedError:
                    rated = False
            labels = () if panel.coordinates is None else as_texts(panel.coordinates)
            self.estimator._remember(Form(panel.shape or (1,), labels), {})
        return estimates, errors

    def _keep(self, name: str, unknown: float) -> None:
        """Keeps one of the estimator's results in the order of the data's sources, or else why there is none."""
        try:
            result = getattr(self.estimator, name)
        except UnsupportedError as error:
            self._per_source[name] = str(error)
            return
        known = np.array(list(result.values()) if isinstance(result, dict) else result)
        values = np.full((self._source_count, *known.shape[1:]), unknown, known.dtype)
        values[self._places] = known
        self._per_source[name] = values

    def _kept(self, name: str) -> Array:
        values = self._per_source[name]
        if isinstance(values, str):
            raise UnsupportedError(values)
        return values.copy()

    def _label(self, values: Array, index: Any, name: Hashable) -> Labelled:
        if index is None:
            return values
        pandas = sys.modules["pandas"]
        if values.ndim == 1:
            return pandas.Series(values, index, name=name)
        return pandas.DataFrame(values, index, self._coordinates)

    def _by_round(self, values: Array) -> Labelled:
        name = None if self._coordinates is None else self._coordinates[0]
        return self._label(values.reshape(len(values), *self._shape), self._rounds, name)

    @property
    def trust(self) -> Labelled:
        """Each source's trust after the last round, from 0 to 1."""
        return self._label(self._kept("trust"), self._sources, "trust")

    @property
    def report_counts(self) -> Labelled:
        """The number of rounds in which each source sent a usable value."""
        return self._label(self._kept("report_counts"), self._sources, "report_counts")

    @property
    def source_offsets(self) -> Labelled:
        """How far each source reads above the others, on each value. It needs calibrate="offset"."""
        offsets = self._kept("source_offsets").reshape(self._source_count, *self._shape)
        return self._label(offsets, self._sources, "source_offsets")

    @property
    def source_noise(self) -> Labelled:
        """Each source's noise over the typical trusted source's, or NaN if unknown. It needs calibrate="noise"."""
        return self._label(self._kept("source_noise"), self._sources, "source_noise")

    @property
    def round_weights(self) -> Labelled:
        """Rounds x sources: each source's share of each round's mean."""
        self._kept("trust")  # a method has both or neither
        table = np.zeros((len(self.warnings), self._source_count))
        for index, (reporters, weights) in self._weights.items():
            table[index, self._places[reporters]] = weights
        return table if self._rounds is None else sys.modules["pandas"].DataFrame(table, self._rounds, self._sources)

    def plot(self, coordinates: Any = None) -> Any:
        """Draws the estimates with two standard errors, and the least trusted sources. Returns matplotlib's figure.

        `coordinates` chooses the lines, by column label or else by position. The default is the first six.
        """
        shape = len(self.warnings), -1
        estimates, errors = (np.asarray(table).reshape(shape) for table in (self.estimate, self.standard_error))
        return draw(self._rounds, estimates, errors, self._coordinates, coordinates, self._least_trusted())

    def _least_trusted(self) -> list[tuple[str, float]]:
        trust = self._per_source["trust"]
        if isinstance(trust, str):
            return []
        labels = range(len(trust)) if self._sources is None else self._sources
        return [(str(labels[place]), float(trust[place])) for place in np.argsort(trust, kind="stable")]

    def __repr__(self) -> str:
        lines = [
            f"orme.Fit: {len(self.warnings)} rounds x {self._source_count} sources x {math.prod(self._shape)} values; "
            f"{self._options['method']}, epsilon {self._options['epsilon']}"
        ]
        if least := self._least_trusted()[:_LISTED_SOURCES]:
            lines.append("least trusted: " + ", ".join(f"{label} {trust:.2f}" for label, trust in least))
        if tally := Counter(name for names in self.warnings for name in names):
            lines.append("rounds with warnings: " + ", ".join(f"{name} {count}" for name, count in tally.items()))
        return "\n".join(lines)


def _located(error: OrmeError, panel: Panel, index: int) -> OrmeError:
    """Says where in the data a round's failure lies."""
    place = panel.round_label(index)
    if panel.rows is not None and error.row is not None:
        error.row = int(panel.rows[index][error.row])
        place += f" (row {error.row} of data)"
    error.args = (f"in {place}: {error}",)
    return error
