"""Options, which the library takes as text and lists in one table."""

from __future__ import annotations

import ctypes
import numbers
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from ._errors import ArgumentError, check
from ._native import lib, text
from ._text import encoded, is_whole


class Option(NamedTuple):
    """A line of the library's table of options."""

    default: bool | int | float | str | None
    methods: str
    help: str


def options() -> dict[str, Option]:
    """Every option that `Estimator` and `fit` take, by name."""
    return {
        text(lib.orme_option_name(i)): Option(
            _value_of(lib.orme_option_default(i)), text(lib.orme_option_methods(i)), text(lib.orme_option_help(i))
        )
        for i in range(lib.orme_option_count())
    }


def _spelling_of(name: str, value: Any) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, (bool, np.bool_)):
        return "true" if value else "false"
    if is_whole(value):
        return str(int(value))
    if isinstance(value, numbers.Real):
        return repr(float(value))
    if name == "tail":
        try:
            points = value.items() if isinstance(value, Mapping) else value
            return ",".join(f"{float(distance)!r}:{float(chance)!r}" for distance, chance in points)
        except (TypeError, ValueError):
            raise ArgumentError(f"tail is {value!r}, but must be a string or pairs of distance and chance") from None
    raise ArgumentError(f"{name} is {value!r}, but an option must be a number, a string, True or False")


def _value_of(spelling: bytes | None) -> bool | int | float | str | None:
    if not spelling:
        return None
    if spelling in (b"true", b"false"):
        return spelling == b"true"
    if spelling.isdigit():
        return int(spelling)
    try:
        return float(spelling)
    except ValueError:
        return text(spelling)


def create(sources: int, given: Mapping[str, Any]) -> ctypes.c_void_p:
    """A new native estimator. An option that is None keeps its default."""
    native, made = ctypes.c_void_p(), ctypes.c_void_p()
    check(lib.orme_options_create(ctypes.byref(native)))
    try:
        known = options() if any(value is None for value in given.values()) else {}
        for name, value in given.items():
            if value is None and name in known:
                continue
            spelling = "" if value is None else _spelling_of(name, value)
            check(lib.orme_options_set(native, encoded(name, "an option's name"), encoded(spelling, name)))
        check(lib.orme_create(sources, native, ctypes.byref(made)))
    finally:
        lib.orme_options_destroy(native)
    return made


def in_force(estimator: ctypes.c_void_p) -> dict[str, Any]:
    values = {}
    for name in options():
        spelling = ctypes.c_char_p()
        check(lib.orme_get_option(estimator, name.encode(), ctypes.byref(spelling)))
        if spelling.value is not None:
            values[name] = _value_of(spelling.value)
    return values
