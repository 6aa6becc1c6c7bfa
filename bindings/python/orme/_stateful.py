"""What an estimator and a feed share: options, threads, a note, saved state, copies and closing."""

from __future__ import annotations

import ctypes
import os
from typing import Any, ClassVar, TypeVar, Union

import numpy as np

from . import _options
from ._arrays import Array, address
from ._errors import ArgumentError, check
from ._handle import Handle
from ._native import lib, text
from ._text import encoded

Self = TypeVar("Self", bound="Stateful")
Path = Union[str, bytes, "os.PathLike[Any]"]


def _encoded_path(path: Path) -> bytes:
    raw = os.fsencode(path)
    if b"\0" in raw:
        raise ArgumentError(f"the path is {path!r}, but must hold no NUL character")
    return raw


class Stateful:
    """A native object that is saved whole. What only Python knows of it travels in the library's note."""

    _NOUN: ClassVar[str]
    _PREFIX: ClassVar[str]  # of its C functions
    _UNPICKLED: ClassVar[tuple[str, ...]]  # the attributes that `_restore` sets

    _note: str

    def _restore(self, saved_note: str) -> None:
        """Sets `_note`, and whatever else follows from the native object."""
        raise NotImplementedError

    def _saved_note(self, note: str) -> str:
        """The text from which `_restore` gets this note, and all else that it needs."""
        raise NotImplementedError

    def _adopt(self, pointer: ctypes.c_void_p, threads: int | None) -> None:
        self._handle = Handle(pointer, self._function("destroy"), self._NOUN)
        self._restore(text(self._function("note")(pointer)))
        self.threads = threads

    @classmethod
    def _function(cls, name: str) -> Any:
        return getattr(lib, cls._PREFIX + name)

    def _call(self, name: str, *arguments: Any) -> None:
        with self._handle.lock:
            check(self._function(name)(self._handle.pointer, *arguments))

    def _count(self, name: str) -> int:
        with self._handle.lock:
            return int(self._function(name)(self._handle.pointer))

    def _write_note(self, note: str) -> None:
        self._call("set_note", self._saved_note(note).encode())

    @property
    def options(self) -> dict[str, Any]:
        """The options in force, given or default."""
        with self._handle.lock:
            return _options.in_force(self._function("get_option"), self._handle.pointer)

    @property
    def threads(self) -> int | None:
        """The most threads that a round may use. None is one for each core, unless OMP_NUM_THREADS is set."""
        return self._threads

    @threads.setter
    def threads(self, threads: int | None) -> None:
        with self._handle.lock:
            self._call("set_threads", _options.thread_count(threads))
            self._threads = threads

    @property
    def note(self) -> str:
        """Any text that is to be saved with the state."""
        return self._note

    @note.setter
    def note(self, note: str) -> None:
        encoded(note, "the note")
        with self._handle.lock:
            self._write_note(note)
            self._note = note

    def save(self, path: Path) -> None:
        """Writes the state, which every language of orme can load. The file is replaced atomically."""
        with self._handle.lock:
            self._write_note(self._note)
            self._call("save_file", _encoded_path(path))

    def to_bytes(self) -> bytes:
        """The bytes that `save` writes."""
        with self._handle.lock:
            self._write_note(self._note)
            size = ctypes.c_size_t()
            self._call("save", None, 0, ctypes.byref(size))
            buffer: Array = np.empty(size.value, np.uint8)
            self._call("save", address(buffer), buffer.size, ctypes.byref(size))
        return buffer.tobytes()

    @classmethod
    def load(cls: type[Self], path: Path, *, threads: int | None = None) -> Self:
        """One that goes on as if the saved one had never stopped."""
        raw, pointer = _encoded_path(path), ctypes.c_void_p()
        os.stat(path)  # so that a missing file is a FileNotFoundError
        check(cls._function("load_file")(raw, ctypes.byref(pointer)))
        loaded = cls.__new__(cls)
        loaded._adopt(pointer, threads)
        return loaded

    @classmethod
    def from_bytes(cls: type[Self], state: bytes | bytearray | memoryview, *, threads: int | None = None) -> Self:
        """The inverse of `to_bytes`."""
        loaded = cls.__new__(cls)
        loaded.__setstate__({"_state": state, "_threads": threads})
        return loaded

    def copy(self: Self) -> Self:
        """An independent one with the same past."""
        twin, made = type(self).__new__(type(self)), ctypes.c_void_p()
        with self._handle.lock:
            self._write_note(self._note)
            self._call("clone", ctypes.byref(made))
            attributes = self._attributes()
        twin._take_over(made, attributes)
        return twin

    __copy__ = copy

    def _attributes(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if key not in ("_handle", "_note", *self._UNPICKLED)}

    def _take_over(self, pointer: ctypes.c_void_p, attributes: dict[str, Any]) -> None:
        vars(self).update(attributes)
        self._adopt(pointer, self._threads)

    def __getstate__(self) -> dict[str, Any]:
        with self._handle.lock:
            return {"_state": self.to_bytes(), **self._attributes()}

    def __setstate__(self, pickled: dict[str, Any]) -> None:
        state, pointer = np.frombuffer(pickled["_state"], np.uint8), ctypes.c_void_p()
        check(self._function("load")(address(state), state.size, ctypes.byref(pointer)))
        self._take_over(pointer, {key: value for key, value in pickled.items() if key != "_state"})

    def close(self) -> None:
        """Frees the memory now, which the garbage collector would do later. Further use raises an error."""
        self._handle.close()

    def __enter__(self: Self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
