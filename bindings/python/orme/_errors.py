"""The library's statuses as exceptions, and its warning bits as warnings."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ._native import lib, text


class OrmeError(Exception):
    """Any failure of orme. The call that raised it has changed nothing.

    Where one report is to blame, `row` is its place in the round, from 0, and `source` is its sender as the caller
    named it, or the row again if sources have no names. `layer` is the key or index of the tensor that `aggregate`
    refused. Each is None otherwise.
    """

    row: int | None = None
    source: Any = None
    layer: str | int | None = None


class ArgumentError(OrmeError, ValueError):
    """A bad option, name, weight or kind of value."""


class ShapeError(OrmeError, ValueError):
    """A report, a layer or a round of the wrong size."""


class NoDataError(OrmeError, ValueError):
    """A round with no usable value, or a result before the first round."""


class LimitError(OrmeError, ValueError):
    """Past one of the library's limits."""


class OutOfMemoryError(OrmeError, MemoryError):
    """An allocation failed."""


class StateFormatError(OrmeError, ValueError):
    """Saved state that is damaged, impossible or from a newer release."""


class UnsupportedError(OrmeError, RuntimeError):
    """The method or its options do not offer this."""


class FileError(OrmeError, OSError):
    """A file could not be read or written."""


class TimeError(OrmeError, ValueError):
    """A reading came too late for its round, or its clock is far ahead."""


class OrmeWarning(UserWarning):
    """Qualifies a result. The round has been taken."""


class EpsilonExceededWarning(OrmeWarning):
    """More sources look bad than epsilon allows."""


class FewReportsWarning(OrmeWarning):
    """Some coordinate had under three values."""


class EmptyCoordinateWarning(OrmeWarning):
    """Some coordinate had no value, and its estimate is NaN."""


class InvalidValueWarning(OrmeWarning):
    """An infinity or a value out of range counted as missing."""


class GroupsExhaustedWarning(OrmeWarning):
    """A product method has stopped splitting its groups."""


class ValuesCutWarning(OrmeWarning):
    """Values from trusted sources were cut as wild."""


class TwoCampsWarning(OrmeWarning):
    """The sources form two equal groups far apart, and the estimate suits neither."""


class UnlikeSourcesWarning(OrmeWarning):
    """Much of many sources' long reports was cut; method "diverse" may suit them."""


class NoDataWarning(OrmeWarning):
    """A round or a group of a table had no usable value, and was passed over."""


class RefusedReadingWarning(OrmeWarning):
    """A feed took a frame, but for some of its readings."""


# By orme_status.
_ERRORS: dict[int, type[OrmeError]] = {
    1: ArgumentError,
    2: ShapeError,
    3: NoDataError,
    4: LimitError,
    5: OutOfMemoryError,
    6: StateFormatError,
    7: UnsupportedError,
    9: FileError,
    11: TimeError,
}

_WARNINGS: dict[str, type[OrmeWarning]] = {
    "EPSILON_EXCEEDED": EpsilonExceededWarning,
    "FEW_REPORTS": FewReportsWarning,
    "EMPTY_COORDINATE": EmptyCoordinateWarning,
    "INVALID_VALUE": InvalidValueWarning,
    "GROUPS_EXHAUSTED": GroupsExhaustedWarning,
    "VALUES_CUT": ValuesCutWarning,
    "TWO_CAMPS": TwoCampsWarning,
    "UNLIKE_SOURCES": UnlikeSourcesWarning,
    "NO_DATA": NoDataWarning,
}

_WARNING_NAMES = {1 << i: text(lib.orme_warning_name(1 << i)) for i in range(32) if lib.orme_warning_name(1 << i)}
_WARNING_TEXTS = {name: text(lib.orme_warning_text(bit)) for bit, name in _WARNING_NAMES.items()}
_WARNING_TEXTS["NO_DATA"] = "no value was usable, so the estimate is NaN"


def blame(error: OrmeError, row: int, names: Sequence[Any] | None, layer: str | int | None = None) -> OrmeError:
    error.row, error.source, error.layer = row, row if names is None else names[row], layer
    return error


def check(status: int, names: Sequence[Any] | None = None) -> None:
    """Raises the failure of the call that this thread has just made. `names` are those of the round's rows."""
    if status == 0:
        return
    message, row = text(lib.orme_last_error()), lib.orme_last_error_row()
    error = _ERRORS.get(status, OrmeError)(message)
    raise error if row < 0 else blame(error, row, names)


def warning_names(bits: int) -> tuple[str, ...]:
    return tuple(name for bit, name in _WARNING_NAMES.items() if bits & bit) if bits else ()


def warning_for(name: str, prefix: str = "", suffix: str = "") -> OrmeWarning:
    return _WARNINGS.get(name, OrmeWarning)(prefix + _WARNING_TEXTS[name] + suffix)
