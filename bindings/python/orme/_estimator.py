"""The estimator, which takes rounds as they come."""

from __future__ import annotations

import ctypes
import os
import sys
import warnings
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeVar

import numpy as np

from . import _options, _rounds
from ._arrays import Array, Floats, address
from ._errors import ArgumentError, LimitError, check, warning_for, warning_names
from ._handle import Handle
from ._layers import Layout, Updates
from ._native import lib, text
from ._note import join_note, split_note
from ._text import ByName, encoded, encoded_name, is_whole

Update = TypeVar("Update")
Self = TypeVar("Self", bound="Estimator")

# A dict by name if sources have names, and else an array by position. Only the running program knows which.
PerSource = Any


def _count(value: Any, what: str) -> int:
    """None is 0, which the library takes for its default."""
    if value is None:
        return 0
    if not is_whole(value) or value < 1:
        raise ArgumentError(f"{what} is {value!r}, but must be None or a whole number above 0")
    if value > sys.maxsize:  # ctypes would drop the high bits
        raise LimitError(f"{what} is {value}, which is past every limit")
    return int(value)


def _usual_threads() -> int:
    """Not OpenMP's own default, which PyTorch halves when it is imported."""
    setting = os.environ.get("OMP_NUM_THREADS", "").partition(",")[0].strip()
    return min(int(setting), sys.maxsize) if setting.isdecimal() else os.cpu_count() or 0


def _encoded_path(path: str | bytes | os.PathLike[Any]) -> bytes:
    raw = os.fsencode(path)
    if b"\0" in raw:
        raise ArgumentError(f"the path is {path!r}, but must hold no NUL character")
    return raw


def read(call: Any, pointer: ctypes.c_void_p, size: int, dtype: type = np.float64) -> Array:
    """The result of a C function that fills an array."""
    out: Array = np.empty(size, dtype)
    check(call(pointer, address(out), size))
    return out


class Estimator:
    """Gives each round's honest mean, and remembers which sources lean together.

    >>> estimator = Estimator(epsilon=0.2)
    >>> mean = estimator.push({"roof": 21.4, "yard": 21.1, "gate": 21.6, "shed": 21.3, "pond": 85.0})
    >>> min(estimator.trust, key=estimator.trust.get)
    'pond'

    With `sources`, every round has that many reports, known by position. Without it, sources are known by name, and
    a round brings any of them in any order. `threads` limits the threads of a large round, and changes no result.
    `orme.options()` lists the options, of which `epsilon`, the largest share of bad sources, matters most.

    A call that fails changes nothing. Threads may share an estimator: their calls take turns.
    """

    def __init__(self, sources: int | None = None, *, threads: int | None = None, **options: Any) -> None:
        self._adopt(_options.create(_count(sources, "sources"), options), threads)

    def _adopt(self, pointer: ctypes.c_void_p, threads: int | None, shape: tuple[int, ...] = (-1,)) -> None:
        self._handle = Handle(pointer)
        self._named = bool(lib.orme_has_named_sources(pointer))
        self._shape = shape  # of the last round's reports
        self._note, self._layout = split_note(text(lib.orme_note(pointer)))
        self.threads = threads

    # Rounds

    def push(self, reports: Any, weights: Any = None, *, names: Iterable[str | int] | None = None) -> Floats:
        """Takes a round, and returns its estimate: float64 in the shape of one report, or of shape (1,) for numbers.

        `reports` is a mapping from name to report, or has a report at each place of its first axis: an array, a
        PyTorch tensor, a list, or a pandas series or frame. Then `names`, or else a pandas index, names the sources.
        NaN, None and masked values mean "not reported". Floats of 16 to 64 bits are read where they lie.

        `weights`, such as sample counts, is a sequence in the order of the reports, or a mapping by name. A weight
        scales a source's say in this round, up to a cap, and 0 means absent.
        """
        with self._handle as pointer:
            self._shape = _rounds.push(pointer, self._named, reports, weights, names)
            estimate = self._per_coordinate(lib.orme_estimate, pointer)
            bits = lib.orme_warnings(pointer)
        for name in warning_names(bits):
            warnings.warn(warning_for(name), stacklevel=2)
        return estimate

    def aggregate(self, updates: Mapping[Any, Update | None] | Sequence[Update | None], weights: Any = None) -> Update:
        """Takes a federated round, and returns its estimate in the form of one update.

        `updates` maps each client's name to a list of arrays or a state dict, of numpy or PyTorch. It is a list if
        sources are known by position. A client leaves a layer out by None, or by leaving out its key. `weights` is as
        in `push`.

        Each layer of the result has the dtype that most clients sent. The floating-point layers together make one
        report, and are read where they lie if contiguous. Integer layers play no part in trust: each gives its lower
        median. A wrong layer raises an error whose `source` and `layer` name it.
        """
        if not isinstance(updates, (Mapping, list, tuple)):
            raise ArgumentError(f"updates is of type {type(updates).__name__}, but must be a mapping or a list")
        names = list(updates) if isinstance(updates, Mapping) else None
        _rounds.check_naming(self._named, names is not None)
        listed = list(updates.values() if isinstance(updates, Mapping) else updates)
        senders = _rounds.Senders(len(listed), names, weights)
        with self._handle as pointer:
            layout = self._layout
            checked = Updates(listed, senders, layout)
            self._set_layout(pointer, checked.layout)
            rounds = lib.orme_round_count(pointer)
            try:
                checked.push(pointer)
            finally:
                if lib.orme_round_count(pointer) == rounds:
                    self._set_layout(pointer, layout)
            self._shape = (-1,)
            layers = checked.estimates(pointer)
            bits = lib.orme_warnings(pointer)
        for warning in checked.warnings(bits, layers):
            warnings.warn(warning, stacklevel=2)
        result: Update = checked.assemble(layers)
        return result

    def _set_layout(self, pointer: ctypes.c_void_p, layout: Layout) -> None:
        if list(layout.items()) != list(self._layout.items()):
            check(lib.orme_set_note(pointer, join_note(self._note, layout).encode()))
            self._layout = layout

    def forget(self, name: str | int) -> None:
        """Drops a named source and all its past. If it returns, it is a newcomer."""
        with self._handle as pointer:
            check(lib.orme_forget_source(pointer, encoded_name(name)))

    # Results

    @property
    def estimate(self) -> Floats:
        """The last round's. It is flat after `aggregate` or a load."""
        with self._handle as pointer:
            return self._per_coordinate(lib.orme_estimate, pointer)

    @property
    def standard_error(self) -> Floats:
        """The sampling noise of `estimate`, which does not cover what liars do. NaN where under two values count."""
        with self._handle as pointer:
            return self._per_coordinate(lib.orme_standard_error, pointer)

    @property
    def trust(self) -> PerSource:
        """Each source's trust, from 0 to 1: a dict if sources have names, and else an array."""
        return self._per_source(lib.orme_trust)

    @property
    def round_weights(self) -> PerSource:
        """Each source's share of the say in the last round. They sum to 1."""
        return self._per_source(lib.orme_round_weights)

    @property
    def report_counts(self) -> PerSource:
        """The number of rounds in which each source sent a usable value."""
        return self._per_source(lib.orme_report_counts, np.int64)

    @property
    def source_offsets(self) -> PerSource:
        """How far each source reads above the others, in the shape of `estimate`. It needs calibrate="offset"."""
        with self._handle as pointer:
            rows, dim = lib.orme_source_count(pointer), lib.orme_dim(pointer)
            offsets: Floats = np.empty((rows, *(dim if size < 0 else size for size in self._shape)))
            check(lib.orme_source_offsets(pointer, address(offsets), rows, dim))
            return ByName(zip(self._names(pointer), offsets)) if self._named else offsets

    @property
    def source_noise(self) -> PerSource:
        """Each source's noise over the typical trusted source's, or NaN if unknown. It needs calibrate="noise"."""
        return self._per_source(lib.orme_source_noise)

    @property
    def warnings(self) -> tuple[str, ...]:
        """The names of the last round's warnings, such as "FEW_REPORTS"."""
        with self._handle as pointer:
            return warning_names(lib.orme_warnings(pointer))

    @property
    def names(self) -> list[str] | None:
        """The sources in order of first arrival, or None if they are known by position."""
        with self._handle as pointer:
            return self._names(pointer) if self._named else None

    @property
    def round_count(self) -> int:
        """The rounds taken so far."""
        with self._handle as pointer:
            return int(lib.orme_round_count(pointer))

    @property
    def source_count(self) -> int:
        """The sources known."""
        with self._handle as pointer:
            return int(lib.orme_source_count(pointer))

    @property
    def dim(self) -> int:
        """The values in a report of the last round."""
        with self._handle as pointer:
            return int(lib.orme_dim(pointer))

    def _names(self, pointer: ctypes.c_void_p) -> list[str]:
        return [text(lib.orme_source_name(pointer, index)) for index in range(lib.orme_source_count(pointer))]

    def _per_coordinate(self, call: Any, pointer: ctypes.c_void_p) -> Floats:
        return read(call, pointer, lib.orme_dim(pointer)).reshape(self._shape)

    def _per_source(self, call: Any, dtype: type = np.float64) -> PerSource:
        with self._handle as pointer:
            values = read(call, pointer, lib.orme_source_count(pointer), dtype)
            return ByName(zip(self._names(pointer), values.tolist())) if self._named else values

    # Settings

    @property
    def options(self) -> dict[str, Any]:
        """The options in force, given or default."""
        with self._handle as pointer:
            return _options.in_force(pointer)

    @property
    def threads(self) -> int | None:
        """The most threads that a round may use. None is one for each core, unless OMP_NUM_THREADS is set."""
        return self._threads

    @threads.setter
    def threads(self, threads: int | None) -> None:
        with self._handle as pointer:
            check(lib.orme_set_threads(pointer, _count(threads, "threads") or _usual_threads()))
            self._threads = threads

    @property
    def note(self) -> str:
        """Any text that is to be saved with the estimator."""
        return self._note

    @note.setter
    def note(self, note: str) -> None:
        encoded(note, "the note")
        with self._handle as pointer:
            check(lib.orme_set_note(pointer, join_note(note, self._layout).encode()))
            self._note = note

    # State

    def save(self, path: str | bytes | os.PathLike[Any]) -> None:
        """Writes the state, which every language of orme and its tool can load. The file is replaced atomically."""
        with self._handle as pointer:
            check(lib.orme_save_file(pointer, _encoded_path(path)))

    def to_bytes(self) -> bytes:
        """The bytes that `save` writes."""
        with self._handle as pointer:
            size = ctypes.c_size_t()
            check(lib.orme_save(pointer, None, 0, ctypes.byref(size)))
            buffer: Array = np.empty(size.value, np.uint8)
            check(lib.orme_save(pointer, address(buffer), buffer.size, ctypes.byref(size)))
        return buffer.tobytes()

    @classmethod
    def load(cls: type[Self], path: str | bytes | os.PathLike[Any], *, threads: int | None = None) -> Self:
        """An estimator that goes on as if the saved one had never stopped."""
        raw, pointer = _encoded_path(path), ctypes.c_void_p()
        os.stat(path)  # so that a missing file is a FileNotFoundError
        check(lib.orme_load_file(raw, ctypes.byref(pointer)))
        estimator = cls.__new__(cls)
        estimator._adopt(pointer, threads)
        return estimator

    @classmethod
    def from_bytes(cls: type[Self], state: bytes | bytearray | memoryview, *, threads: int | None = None) -> Self:
        """The inverse of `to_bytes`."""
        estimator = cls.__new__(cls)
        estimator.__setstate__({"_state": state, "_threads": threads, "_shape": (-1,)})
        return estimator

    def copy(self: Self) -> Self:
        """An independent estimator with the same past."""
        twin, made = type(self).__new__(type(self)), ctypes.c_void_p()
        with self._handle as pointer:
            check(lib.orme_clone(pointer, ctypes.byref(made)))
            vars(twin).update(vars(self))
            twin._adopt(made, self._threads, self._shape)
        return twin

    __copy__ = copy

    def __getstate__(self) -> dict[str, Any]:
        derived = "_handle", "_named", "_note", "_layout"
        with self._handle:
            kept = {key: value for key, value in vars(self).items() if key not in derived}
            return {"_state": self.to_bytes(), **kept}

    def __setstate__(self, pickled: dict[str, Any]) -> None:
        state, pointer = np.frombuffer(pickled["_state"], np.uint8), ctypes.c_void_p()
        check(lib.orme_load(address(state), state.size, ctypes.byref(pointer)))
        vars(self).update({key: value for key, value in pickled.items() if key != "_state"})
        self._adopt(pointer, self._threads, self._shape)

    def close(self) -> None:
        """Frees the memory now, which the garbage collector would do later. Further use raises an error."""
        self._handle.close()

    def __enter__(self: Self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        if self._handle.closed:
            return "<orme.Estimator, closed>"
        options = self.options
        return (
            f"<orme.Estimator: {options['method']}, epsilon {options['epsilon']}, {self.source_count} sources "
            f"by {'name' if self._named else 'position'}, {self.round_count} rounds>"
        )
