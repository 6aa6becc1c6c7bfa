"""The feed, which takes timed readings one by one, and hands back rounds and alerts."""

from __future__ import annotations

import warnings
from collections.abc import Hashable, Sequence
from datetime import datetime
from typing import Any, Literal, NamedTuple

import numpy as np

from . import _options, _readings, _times
from ._arrays import Array, Floats, address, as_doubles
from ._errors import ArgumentError, OrmeError, RefusedReadingWarning, ShapeError, warning_names
from ._labels import as_texts, labels_of
from ._native import lib
from ._note import join_note, split_note
from ._options import Angles, Duplicates
from ._results import Columns, read_table, rows_of
from ._stateful import Stateful
from ._text import encoded_name, is_whole
from ._times import Duration, Instant, as_datetime

# A float if a reading is one number, a dict if its values have labels, and else an array.
Values = Any

_DURATIONS = "every", "hold", "late", "silence", "expire"


class ClosedRound(NamedTuple):
    """The estimate for one key over one length of `every`."""

    key: str
    time: datetime  # its start, in UTC
    estimate: Values
    standard_error: Values
    reports: int  # the sources in it
    warnings: tuple[str, ...]


class Alert(NamedTuple):
    """A source has become faulty, or sound again."""

    key: str
    source: str
    event: Literal["raised", "cleared"]
    time: datetime  # the start of the round that brought it
    since: datetime  # the start of the first round at fault
    kind: str  # as in a review, or "silent" or "clock"
    coordinate: str | int | None  # the value's label or position; None if the fault is of the whole source
    size: float  # how far the source reads above the others
    sentence: str

    def __str__(self) -> str:
        who = " ".join(part for part in (self.key, self.source) if part)
        what = f" ({self.coordinate})" if isinstance(self.coordinate, str) else ""
        return f"{self.time:%Y-%m-%d %H:%M:%S %Z} {self.event}: {who}{what} {self.sentence}"


class SourceState(NamedTuple):
    """What a feed now holds of one source."""

    key: str
    source: str
    faulty: bool
    silent: bool
    trust: float
    reports: int  # the closed rounds that it was in
    last_time: datetime  # of its latest reading


class Refusal(NamedTuple):
    """A row that a feed left out."""

    row: int  # its position, from 0
    cause: Literal["late", "ahead", "invalid", "limit"]
    sentence: str


class Feed(Stateful):
    """Gathers timed readings into rounds, for each key (a room, a site) by itself, and judges their sources.

    >>> feed = Feed(every=60)
    >>> for source, celsius in {"roof": 21.0, "yard": 21.5, "gate": 22.0}.items():
    ...     feed.add(source, 1_750_000_000, celsius)
    >>> feed.flush()
    >>> feed.take_rounds()[0].estimate
    21.5

    `values` is the labels of a reading's values, or their number. An instant is a datetime with a time zone, or seconds
    since 1970. A length of time is a timedelta, or seconds.

    A round lasts for `every`, starts at `origin` or a whole number of rounds from it, and waits for `late` past its
    end. `hold` carries a source's last value into later rounds. A source that sends nothing for `silence` raises an
    alert, and after `expire` it is forgotten. The other options are those of `Estimator`.

    A feed reads no clock and starts no thread of its own. Threads may share it: their calls take turns, and each round
    and alert goes to the one that takes it.
    """

    _NOUN, _PREFIX, _UNPICKLED = "feed", "orme_feed_", ("_labels", "_dim")

    def __init__(
        self,
        values: int | str | Sequence[str] = 1,
        *,
        every: Duration,
        hold: Duration | None = None,
        late: Duration | None = None,
        origin: Instant | None = None,
        silence: Duration | None = None,
        expire: Duration | None = None,
        duplicates: Duplicates | None = None,
        max_keys: int | None = None,
        max_sources: int | None = None,
        health: bool | None = None,
        tolerance: float | None = None,
        angles: Angles | None = None,
        turn: float | None = None,
        signed_angles: bool | None = None,
        threads: int | None = None,
        **options: Any,
    ) -> None:
        labels = _labels_in(values)
        dim = len(labels) or _options.count(values, "values")
        for name, duration in zip(_DURATIONS, (every, hold, late, silence, expire)):
            options[name] = None if duration is None else _times.length(duration, name)
            if (options[name] or 0) < 0 or (options[name] == 0 and name in ("every", "expire")):
                raise ArgumentError(f"{name} is {duration!r}, but must be a length of time above 0")
        options.update(origin=None if origin is None else _times.instant(origin, "origin"), duplicates=duplicates)
        options.update(max_keys=max_keys, max_sources=max_sources, health=health, tolerance=tolerance)
        options.update(angles=angles, turn=turn, signed_angles=signed_angles)
        options = _options.with_angles_placed(options, labels or range(dim))
        self._adopt(_options.create(lib.orme_feed_create, dim, options), threads)
        self._labels: tuple[str, ...] = labels

    # Readings

    def add(self, source: str | int, time: Instant, values: Any, *, key: str | int = "", weight: float = 1.0) -> None:
        """Takes one reading: a number, a sequence, or a mapping or series by label. NaN and None mean "not reported".

        A reading for a round that has closed, or from a clock that is far ahead, raises TimeError.
        """
        try:
            row, names = self._row(values), (encoded_name(key, "key"), encoded_name(source))
            share = weight if type(weight) is float else as_doubles(weight, "weight").item()
            self._call("add", *names, _times.instant(time, "time"), address(row), len(row), share)
        except OrmeError as error:
            error.row, error.source = None, source
            raise

    def _row(self, values: Any) -> Floats:
        if type(values) is not float and (sent := labels_of(values)) is not None:
            by_text = {str(label): value for label, value in values.items()}
            known = self._labels or tuple(map(str, range(self._dim)))
            if unknown := [label for label in sent if str(label) not in known]:
                mine = f"are {list(known)!r:.200}" if self._labels else "have no labels; give them in Feed(values=)"
                raise ArgumentError(f"the reading has a value {unknown[0]!r}, but this feed's values {mine}")
            values = [by_text.get(label) for label in known]
        return as_doubles(values, "the reading").reshape(-1)

    def add_frame(
        self,
        data: Any,
        *,
        time: Hashable = "time",
        source: Hashable = "source",
        key: Hashable = None,
        values: Any = None,
        weights: Any = None,
    ) -> list[Refusal]:
        """Takes each row of a frame of pandas, polars or Arrow as a reading, in order. The arguments name its columns.

        `key` is the column "key", if there is one. `values` are the columns with the feed's labels, or else all the
        others. A bad row is left out alone: the result lists such rows, and a RefusedReadingWarning tells of them.
        """
        readings = _readings.of_frame(data, time, source, key, values, weights, self._labels)
        count, dim = readings.values.shape
        if dim != self._dim:
            raise ShapeError(f"data has {dim} columns of values, but this feed takes {self._dim}; choose with values=")
        rows = np.delete(np.arange(count), list(readings.faults))
        keys = None if readings.keys is None else readings.keys.addresses
        whole = keys, readings.sources.addresses, readings.times, readings.values, readings.weights
        arrays = [None if array is None else np.ascontiguousarray(array[rows]) for array in whole]
        addresses = [None if array is None else address(array) for array in arrays]
        table = self._table("add_batch", *addresses, len(rows), dim)
        refusals = [Refusal(int(rows[row]), *rest) for row, *rest in rows_of(table, "row", "cause", "sentence")]
        refusals = sorted(refusals + [Refusal(row, "invalid", why) for row, why in readings.faults.items()])
        if refusals:
            first = f"the first is row {refusals[0].row}: {refusals[0].sentence}"
            warnings.warn(RefusedReadingWarning(f"{len(refusals)} of {count} readings were refused; {first}"), None, 2)
        return refusals

    def advance(self, time: Instant) -> None:
        """Says that it is now this time. So rounds close, and silence is noticed, when no reading comes."""
        self._call("advance", _times.instant(time, "time"))

    def flush(self) -> None:
        """Closes every open round, as at the end of the input."""
        self._call("flush")

    def forget(self, key: str | int = "", source: str | int | None = None) -> None:
        """Drops one source of a key, or else the whole key, with its open readings and its past."""
        self._call("forget", encoded_name(key, "key"), None if source is None else encoded_name(source))

    # Results

    def take_rounds(self) -> list[ClosedRound]:
        """The rounds that have closed since the last call, in the order of their closing."""
        table = self._table("take_rounds") if self.queued_rounds else {}
        if not table:
            return []
        figures = zip(self._as_values(table["estimate"]), self._as_values(table["standard_error"]))
        rows = rows_of(table, "key", "time", "reports", "warnings")
        return [
            ClosedRound(key, as_datetime(time), estimate, error, reports, warning_names(bits))
            for (key, time, reports, bits), (estimate, error) in zip(rows, figures)
        ]

    def _as_values(self, table: Array) -> list[Values]:
        if self._labels:
            return [dict(zip(self._labels, row)) for row in table.reshape(-1, self._dim).tolist()]
        return list(table.tolist() if self._dim == 1 else table)

    def take_alerts(self) -> list[Alert]:
        """The alerts that have been raised or cleared since the last call."""
        table = self._table("take_alerts") if self.queued_alerts else {}
        rows = rows_of(table, "key", "source", "event", "time", "since", "kind", "coordinate", "size", "sentence")
        return [
            Alert(key, source, event, as_datetime(time), as_datetime(since), kind, self._label(place), size, sentence)
            for key, source, event, time, since, kind, place, size, sentence in rows
        ]

    def _label(self, place: int) -> str | int | None:
        return None if place < 0 else self._labels[place] if self._labels else place

    def sources(self, key: str | int | None = None) -> list[SourceState]:
        """The state of each source of one key, or of every key."""
        table = self._table("sources", None if key is None else encoded_name(key, "key"))
        rows = rows_of(table, "key", "source", "faulty", "silent", "trust", "reports", "last_time")
        return [
            SourceState(key, source, bool(faulty), bool(silent), trust, reports, as_datetime(time))
            for key, source, faulty, silent, trust, reports, time in rows
        ]

    def _table(self, name: str, *arguments: Any) -> Columns:
        with self._handle.lock:
            return read_table(self._function(name), self._handle.pointer, *arguments)

    @property
    def queued_rounds(self) -> int:
        """How many rounds `take_rounds` would give."""
        return self._count("queued_rounds")

    @property
    def queued_alerts(self) -> int:
        """How many alerts `take_alerts` would give."""
        return self._count("queued_alerts")

    @property
    def key_count(self) -> int:
        """The keys known."""
        return self._count("key_count")

    @property
    def dim(self) -> int:
        """The values in a reading."""
        return self._dim

    @property
    def coordinates(self) -> list[str] | None:
        """The labels of those values, or None if they have none."""
        return list(self._labels) or None

    @property
    def options(self) -> dict[str, Any]:
        """The options in force, given or default."""
        options = super().options
        for name in options.keys() & _DURATIONS:
            options[name] = _times.as_timedelta(options[name])
        return {**options, "origin": as_datetime(options["origin"])}

    # State

    def _restore(self, saved_note: str) -> None:
        self._dim = self._count("dim")
        self._note, labels, _ = split_note(saved_note)
        self._labels = labels["values"] if len(labels.get("values", ())) == self._dim else ()

    def _saved_note(self, note: str) -> str:
        return join_note(note, {"values": self._labels}, {})

    def __repr__(self) -> str:
        if self._handle.closed:
            return "<orme.Feed, closed>"
        return (
            f"<orme.Feed: every {self.options['every']}, {self.key_count} keys, "
            f"{self.queued_rounds} rounds and {self.queued_alerts} alerts to take>"
        )


def _labels_in(values: Any) -> tuple[str, ...]:
    if is_whole(values):
        return ()
    labels = as_texts([values] if isinstance(values, str) else list(values)) if hasattr(values, "__iter__") else ()
    if not labels:
        raise ArgumentError(f"values is {values!r:.200}, but must be a count, or labels that differ from each other")
    return labels
