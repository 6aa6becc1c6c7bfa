"""Text on its way to C, and the names of sources."""

from __future__ import annotations

import ctypes
import numbers
from typing import Any

from ._errors import ArgumentError


def encoded(value: str, what: str) -> bytes:
    if not isinstance(value, str):
        raise ArgumentError(f"{what} is {value!r}, but must be a string")
    if "\0" in value:  # C would read only up to it
        raise ArgumentError(f"{what} is {value!r}, but must hold no NUL character")
    try:
        return value.encode()
    except UnicodeEncodeError:
        raise ArgumentError(f"{what} is {value!r}, which is not valid Unicode") from None


def is_whole(value: Any) -> bool:
    return isinstance(value, numbers.Integral) and not isinstance(value, bool)


def c_texts(texts: list[bytes]) -> ctypes.Array[ctypes.c_char_p]:
    return (ctypes.c_char_p * len(texts))(*texts)


def encoded_name(name: Any, owner: str = "source") -> bytes:
    """The name of a source or a key. A whole number, such as a client's id, stands for its digits."""
    if isinstance(name, str):
        return encoded(name, f"a {owner}'s name")
    if is_whole(name):
        return b"%d" % name
    raise ArgumentError(f"a {owner}'s name is {name!r}, but must be a string or a whole number")


class ByName(dict[str, Any]):
    """A result for each named source. A whole number finds the source that was pushed under it."""

    def __missing__(self, key: Any) -> Any:
        if is_whole(key):
            return self[str(key)]
        raise KeyError(key)

    def __contains__(self, key: object) -> bool:
        return super().__contains__(str(key) if is_whole(key) else key)

    def get(self, key: Any, default: Any = None) -> Any:
        return self[key] if key in self else default
