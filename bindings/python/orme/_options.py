"""Options, which the library takes as text and lists in one table."""

from __future__ import annotations

import ctypes
import numbers
import os
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cache
from typing import Any, Literal, NamedTuple, Union

import numpy as np

from ._errors import ArgumentError, LimitError, check
from ._native import lib, text
from ._text import encoded, is_whole

Ordered = Union[bool, Literal["auto"]]
Duplicates = Literal["error", "mean", "first", "last"]
# The labels or positions of the values that are directions, or True for all.
Angles = Union[bool, str, int, Iterable[Union[str, int]]]


class Option(NamedTuple):
    """A line of the library's table of options."""

    default: bool | int | float | str | None
    methods: str
    help: str


def options() -> dict[str, Option]:
    """Every option, by name. Its `methods` say which of the methods, the review and the feed take it."""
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
    if name == "angles" and isinstance(value, Iterable):
        return ",".join(_spelling_of(name, place) for place in value)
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
    if spelling.removeprefix(b"-").isdigit():
        return int(spelling)
    try:
        return float(spelling)
    except ValueError:
        return text(spelling)


def count(value: Any, what: str) -> int:
    """None is 0, which the library takes for its default."""
    if value is None:
        return 0
    if not is_whole(value) or value < 1:
        raise ArgumentError(f"{what} is {value!r}, but must be None or a whole number above 0")
    if value > sys.maxsize:  # ctypes would drop the high bits
        raise LimitError(f"{what} is {value}, which is past every limit")
    return int(value)


def thread_count(threads: int | None) -> int:
    """For None it is not OpenMP's own default, which PyTorch halves when it is imported."""
    if threads is not None:
        return count(threads, "threads")
    setting = os.environ.get("OMP_NUM_THREADS", "").partition(",")[0].strip()
    return min(int(setting), sys.maxsize) if setting.isdecimal() else os.cpu_count() or 0


def with_angles_placed(given: Mapping[str, Any], labels: Sequence[Any]) -> dict[str, Any]:
    """`angles` may name values by their labels, or be True for all of them. The library takes their positions."""
    angles, labels = given.get("angles"), list(labels)
    if isinstance(angles, (bool, np.bool_)):
        return {**given, "angles": range(len(labels)) if angles else None}
    if angles is None or (isinstance(angles, str) and angles not in labels and angles[:1].isdigit()):
        return dict(given)
    places = []
    for label in angles if isinstance(angles, Iterable) and not isinstance(angles, str) else [angles]:
        if label not in labels and not (is_whole(label) and 0 <= label < len(labels)):
            raise ArgumentError(f"angles names {label!r}, but the values are {labels!r:.200}")
        places.append(labels.index(label) if label in labels else label)
    return {**given, "angles": places or None}


@contextmanager
def native(given: Mapping[str, Any]) -> Iterator[ctypes.c_void_p]:
    """The options as the library takes them. One that is None keeps its default."""
    pointer = ctypes.c_void_p()
    try:
        check(lib.orme_options_create(ctypes.byref(pointer)))
        for name, value in given.items():
            if value is None and name in _names():
                continue
            spelling = "" if value is None else _spelling_of(name, value)
            check(lib.orme_options_set(pointer, encoded(name, "an option's name"), encoded(spelling, name)))
        yield pointer
    finally:
        lib.orme_options_destroy(pointer)


def create(call: Any, size: int, given: Mapping[str, Any]) -> ctypes.c_void_p:
    """A new native estimator or feed."""
    made = ctypes.c_void_p()
    with native(given) as pointer:
        check(call(size, pointer, ctypes.byref(made)))
    return made


@cache
def _names() -> tuple[str, ...]:
    return tuple(options())


def in_force(get_option: Any, pointer: ctypes.c_void_p) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for name in _names():
        spelling = ctypes.c_char_p()
        check(get_option(pointer, name.encode(), ctypes.byref(spelling)))
        if spelling.value and name == "angles":
            values[name] = [int(place) for place in spelling.value.split(b",")]
        elif spelling.value is not None:
            values[name] = _value_of(spelling.value)
    return values
