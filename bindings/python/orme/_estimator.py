"""The estimator, which takes rounds as they come."""

from __future__ import annotations

import ctypes
import warnings
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal, NamedTuple, TypeVar

import numpy as np

from . import _checkpoint, _options, _rounds
from ._arrays import Array, Floats, address
from ._errors import ArgumentError, OrmeWarning, warning_for, warning_names
from ._layers import Layout, Updates
from ._native import INVALID_VALUE, lib, text
from ._note import join_note, split_note
from ._open_round import OpenRound
from ._results import read, read_table, rows_of
from ._rounds import Form
from ._stateful import Stateful
from ._text import ByName, encoded_name

Update = TypeVar("Update")

# A dict by name if sources have names, and else an array by position. Only the running program knows which.
PerSource = Any

_LISTED_IN_A_CAMP = 5


class Event(NamedTuple):
    """An alert that a round raised or cleared."""

    event: Literal["raised", "cleared"]
    source: Any  # its name, or else its position
    coordinate: Any  # the value's label, or else its position
    since: int  # the first round at fault, counted from 0
    kind: str
    size: float  # how far the source reads above the others
    sentence: str


class CutValue(NamedTuple):
    """A value that counted for less, or not at all, because it lay too far from the rest."""

    source: Any
    coordinate: Any
    value: float
    share: float  # of its source's weight that it kept


class Camp(NamedTuple):
    """One of two equal groups of sources that lie far apart."""

    sources: list[Any]
    coordinate: Any
    level: float  # the median of its reports


class Estimator(Stateful):
    """Gives each round's mean of the sound sources, and remembers which sources keep away from the rest.

    >>> estimator = Estimator(epsilon=0.2)
    >>> mean = estimator.push({"roof": 21.4, "yard": 21.1, "gate": 21.6, "shed": 21.3, "pond": 85.0})
    >>> min(estimator.trust, key=estimator.trust.get)
    'pond'

    With `sources`, every round has that many reports, known by position. Without it, sources are known by name, and
    a round brings any of them in any order. `threads` limits the threads of a large round, and changes no result.
    `orme.options()` lists the options, of which `epsilon`, the largest share of bad sources, matters most.

    With `health`, it also judges its sources: see `faulty` and `events`. A gap of up to `tolerance` is never a fault.
    With `explain`, it keeps `cut_values` and `safeguard_shift`. `angles` lists the positions of the values that are
    directions, with `turn` to a full turn.

    A call that fails changes nothing. Threads may share an estimator: their calls take turns.
    """

    _NOUN, _PREFIX, _UNPICKLED = "estimator", "orme_", ("_named", "_pasts")

    _named: bool
    _pasts: dict[int, tuple[Form, Layout]]

    def __init__(
        self,
        sources: int | None = None,
        *,
        health: bool | None = None,
        tolerance: float | None = None,
        explain: bool | None = None,
        angles: int | Iterable[int] | str | None = None,
        turn: float | None = None,
        signed_angles: bool | None = None,
        threads: int | None = None,
        **options: Any,
    ) -> None:
        options.update(health=health, tolerance=tolerance, explain=explain)
        options.update(angles=angles, turn=turn, signed_angles=signed_angles)
        self._adopt(_options.create(lib.orme_create, _options.count(sources, "sources"), options), threads)

    # Rounds

    def push(self, reports: Any, weights: Any = None, *, names: Iterable[str | int] | None = None) -> Floats:
        """Takes a round, and returns its estimate: float64 in the shape of one report, or of shape (1,) for numbers.

        `reports` is a mapping from name to report, or has a report at each place of its first axis: an array, a
        PyTorch tensor, a list, a series, or a frame of pandas, polars or Arrow. Then `names` names the sources: it is
        a sequence or a frame's column, and by default the index. NaN, None and masked values mean "not reported".
        Floats of 16 to 64 bits are read where they lie.

        Values that have labels, as in a series, a dict or a frame's columns, are matched by them, within the round
        and with earlier rounds. `coordinates` then gives the labels of the estimate.

        `weights`, such as sample counts, is a sequence in the order of the reports, or a mapping by name. A weight
        scales a source's share of this round's mean, up to a cap, and 0 means absent.
        """
        with self._handle.lock:
            pointer = self._handle.pointer
            last, layout = self._past
            round = _rounds.prepare(self._named, reports, weights, names, last)
            self._expect(round.form, layout)
            round.push(pointer)
            estimate = _as_sent(read(lib.orme_estimate, pointer, lib.orme_dim(pointer)), round.form)
            found = list(map(self._warning, warning_names(lib.orme_warnings(pointer) & ~round.form.false_warnings)))
        for warning in found:
            warnings.warn(warning, stacklevel=2)
        return estimate

    def aggregate(self, updates: Mapping[Any, Update | None] | Sequence[Update | None], weights: Any = None) -> Update:
        """Takes a federated round, and returns its estimate in the form of one update.

        `updates` maps each client's name to a list of arrays or a state dict, of numpy or PyTorch. It is a list if
        sources are known by position. A client leaves a layer out by None, or by leaving out its key. `weights` is as
        in `push`.

        Each layer of the result has the dtype that most clients sent. The floating-point layers together make one
        report, and are read where they lie if contiguous. Integer layers play no part in trust: each gives its lower
        median. An infinity that most clients share, as in a mask, is kept, and so is a state dict's `_metadata`. A
        wrong layer raises an error whose `source` and `layer` name it.
        """
        if not isinstance(updates, (Mapping, list, tuple)):
            raise ArgumentError(f"updates is of type {type(updates).__name__}, but must be a mapping or a list")
        names = list(updates) if isinstance(updates, Mapping) else None
        _rounds.check_naming(self._named, names is not None)
        listed = list(updates.values() if isinstance(updates, Mapping) else updates)
        senders = _rounds.Senders(len(listed), names, weights)
        with self._handle.lock:
            pointer = self._handle.pointer
            checked = Updates(listed, senders, self._past[1])
            self._expect(Form(), checked.layout)
            checked.push(pointer)
            layers = checked.estimates(pointer)
            bits = lib.orme_warnings(pointer)
        if bits & INVALID_VALUE:
            bits = checked.restore_infinities(bits, layers, not {"minimum", "maximum"}.isdisjoint(self.options))
        for warning in checked.warnings(bits, layers):
            warnings.warn(warning, stacklevel=2)
        result: Update = checked.assemble(layers)
        return result

    def begin_round(self, model: Update, *, partial: bool = False) -> OpenRound[Update]:
        """Opens a federated round that takes its updates one at a time. Each must have the layers of `model`.

        With `partial`, an update may leave out layers, and NaN means "not reported". Otherwise either is refused.
        """
        return OpenRound(self, model, partial)

    @property
    def _past(self) -> tuple[Form, Layout]:
        """What Python knows of the last round, and the library does not."""
        return self._pasts[lib.orme_round_count(self._handle.pointer)]

    def _expect(self, form: Form, layout: Layout) -> None:
        """Files these under the next round's number before it is pushed. So they take effect if and when the library
        takes the round, whatever exception or KeyboardInterrupt comes in between."""
        rounds = lib.orme_round_count(self._handle.pointer)
        self._pasts = {rounds: self._pasts[rounds], rounds + 1: (form, layout)}

    def _remember(self, form: Form, layout: Layout) -> None:
        """Files these under the last round's number."""
        self._pasts = {self.round_count: (form, layout)}

    def _warning(self, name: str) -> OrmeWarning:
        camps = self.camps if name == "TWO_CAMPS" else []
        return warning_for(name, suffix=": " + "; ".join(map(_in_words, camps)) if camps else "")

    def forget(self, name: str | int) -> None:
        """Drops a named source and all its past. If it returns, it is a newcomer."""
        self._call("forget_source", encoded_name(name))

    # Results

    @property
    def estimate(self) -> Floats:
        """The last round's. It is flat after `aggregate` or a load."""
        return self._per_coordinate(lib.orme_estimate)

    @property
    def standard_error(self) -> Floats:
        """The sampling noise of `estimate`, which does not cover what liars do. NaN where under two values count."""
        return self._per_coordinate(lib.orme_standard_error)

    @property
    def coordinates(self) -> list[str] | None:
        """The label of each value of `estimate`, as text; None if the last round's values had none."""
        with self._handle.lock:
            form = self._past[0]
        return [form.values[place] for place in form.places or range(len(form.values))] or None

    @property
    def trust(self) -> PerSource:
        """Each source's trust, from 0 to 1: a dict if sources have names, and else an array."""
        return self._per_source(lib.orme_trust)

    @property
    def round_weights(self) -> PerSource:
        """Each source's share of the last round's mean. They sum to 1."""
        return self._per_source(lib.orme_round_weights)

    @property
    def report_counts(self) -> PerSource:
        """The number of rounds in which each source sent a usable value."""
        return self._per_source(lib.orme_report_counts, np.int64)

    @property
    def source_offsets(self) -> PerSource:
        """How far each source reads above the others, in the shape of `estimate`. It needs calibrate="offset"."""
        with self._handle.lock:
            offsets: Floats = np.empty((self.source_count, self.dim))
            self._call("source_offsets", address(offsets), *offsets.shape)
            offsets = _as_sent(offsets, self._past[0])
            return ByName(zip(self._names(), offsets)) if self._named else offsets

    @property
    def source_noise(self) -> PerSource:
        """Each source's noise over the typical trusted source's, or NaN if unknown. It needs calibrate="noise"."""
        return self._per_source(lib.orme_source_noise)

    @property
    def warnings(self) -> tuple[str, ...]:
        """The names of the last round's warnings, such as "FEW_REPORTS"."""
        with self._handle.lock:
            return warning_names(self._count("warnings") & ~self._past[0].false_warnings)

    @property
    def names(self) -> list[str] | None:
        """The sources in order of first arrival, or None if they are known by position."""
        with self._handle.lock:
            names = self._names()
        return names if self._named else None

    @property
    def round_count(self) -> int:
        """The rounds taken so far."""
        return self._count("round_count")

    @property
    def source_count(self) -> int:
        """The sources known."""
        return self._count("source_count")

    @property
    def dim(self) -> int:
        """The values in a report of the last round."""
        return self._count("dim")

    # Health, and the reasons for an estimate

    @property
    def faulty(self) -> PerSource:
        """Whether each source is now held to be faulty. It needs health=True."""
        return self._per_source(lib.orme_faulty, np.bool_)

    @property
    def events(self) -> list[Event]:
        """The alerts that the last round raised or cleared. It needs health=True."""
        rows = self._rows(lib.orme_events, "event", "since", "kind", "size", "sentence")
        return [Event(event, source, coordinate, *rest) for source, coordinate, event, *rest in rows]

    @property
    def cut_values(self) -> list[CutValue]:
        """The last round's values that counted for less, or not at all. It needs explain=True."""
        return [CutValue(*row) for row in self._rows(lib.orme_cut_values, "value", "share")]

    @property
    def safeguard_shift(self) -> Floats:
        """How far the safeguard moved each value of `estimate`; 0 where it did not. It needs explain=True."""
        return self._per_coordinate(lib.orme_safeguard_shift)

    @property
    def camps(self) -> list[Camp]:
        """After a TwoCampsWarning, the lower camp and the higher. Otherwise it is empty."""
        camps: dict[int, Camp] = {}
        for source, coordinate, side, level in self._rows(lib.orme_camps, "camp", "level"):
            camps.setdefault(side, Camp([], coordinate, level)).sources.append(source)
        return [camps[side] for side in sorted(camps)]

    def _names(self) -> list[str]:
        pointer = self._handle.pointer
        count = lib.orme_source_count(pointer) if self._named else 0
        return [text(lib.orme_source_name(pointer, index)) for index in range(count)]

    def _per_coordinate(self, call: Any) -> Floats:
        with self._handle.lock:
            return _as_sent(read(call, self._handle.pointer, self.dim), self._past[0])

    def _per_source(self, call: Any, dtype: type = np.float64) -> PerSource:
        with self._handle.lock:
            values = read(call, self._handle.pointer, self.source_count, dtype)
            return ByName(zip(self._names(), values.tolist())) if self._named else values

    def _rows(self, call: Any, *columns: str) -> list[tuple[Any, ...]]:
        """Of a table of the library's. Each starts with its source and coordinate, as the caller knows them."""
        with self._handle.lock:
            pointer, labels = self._handle.pointer, self._past[0].values
            return [
                (
                    text(lib.orme_source_name(pointer, source)) if self._named else source,
                    labels[place] if 0 <= place < len(labels) else place,
                    *rest,
                )
                for source, place, *rest in rows_of(read_table(call, pointer), "source", "coordinate", *columns)
            ]

    # State

    def state_dict(self) -> dict[str, Any]:
        """The state for a checkpoint, as plain text and numbers, which `torch.load` accepts with `weights_only`.

        It leaves out the last `estimate` and `standard_error`, which no later round needs. So under method "diverse"
        it does not grow with the model.
        """
        with self.copy() as twin:
            if twin.coordinates is None:  # labels are saved only beside their values
                twin._call("drop_estimate")
            return _checkpoint.pack(twin.to_bytes())

    def load_state_dict(self, state: Mapping[str, Any]) -> None:
        """Goes on from a `state_dict`, with its options in place of this estimator's."""
        loaded = Estimator.from_bytes(_checkpoint.unpack(state), threads=self.threads)
        with self._handle.lock:
            self._handle.swap(loaded._handle)
            self._named, self._note, self._pasts = loaded._named, loaded._note, loaded._pasts
        loaded.close()

    def _restore(self, saved_note: str) -> None:
        self._named = bool(self._count("has_named_sources"))
        self._note, labels, layout = split_note(saved_note)
        values = labels.get("values", ())
        # Another language may have pushed other rounds since the labels were saved.
        form = Form(values=values if len(values) == self.dim else (), sources=labels.get("sources", ()))
        self._remember(form, layout)

    def _saved_note(self, note: str) -> str:
        form, layout = self._past
        return join_note(note, {"values": form.values, "sources": form.sources}, layout)

    def _attributes(self) -> dict[str, Any]:
        form = self._past[0]
        return {**super()._attributes(), "_shape": form.shape, "_view": (form.places, form.false_warnings)}

    def _take_over(self, pointer: ctypes.c_void_p, attributes: dict[str, Any]) -> None:
        shape, (places, false_warnings) = attributes.pop("_shape", (-1,)), attributes.pop("_view", (None, 0))
        super()._take_over(pointer, attributes)
        form, layout = self._past
        self._remember(form._replace(shape=shape, places=places, false_warnings=false_warnings), layout)

    def __repr__(self) -> str:
        if self._handle.closed:
            return "<orme.Estimator, closed>"
        options = self.options
        return (
            f"<orme.Estimator: {options['method']}, epsilon {options['epsilon']}, {self.source_count} sources "
            f"by {'name' if self._named else 'position'}, {self.round_count} rounds>"
        )


def _as_sent(values: Array, form: Form) -> Array:
    """Gives the last axis, which has the library's coordinates, the order and the shape of the caller's reports."""
    if form.places is not None:
        return values[..., list(form.places)]
    return values if form.shape == (-1,) else values.reshape(*values.shape[:-1], *form.shape)


def _in_words(camp: Camp) -> str:
    listed = ", ".join(map(repr, camp.sources[:_LISTED_IN_A_CAMP]))
    more = len(camp.sources) - _LISTED_IN_A_CAMP
    return f"{listed}{f' and {more} more' if more > 0 else ''} near {camp.level:.6g}"
