"""Instants and lengths of time, which a feed counts in nanoseconds since 1970."""

from __future__ import annotations

import math
import numbers
from datetime import datetime, timedelta, timezone
from typing import Any, Union

import numpy as np

from ._arrays import Array
from ._errors import ArgumentError
from ._frames import pandas, without_arrow

# A number counts seconds, as in the module `time`.
Instant = Union[datetime, np.datetime64, float]
Duration = Union[timedelta, np.timedelta64, float]

_EPOCH = datetime(1970, 1, 1, tzinfo=timezone.utc)
_MICROSECOND = timedelta(microseconds=1)
_SECOND = 10**9
_LATEST = 2**63 - 1


def _of_number(seconds: Any) -> int | None:
    if isinstance(seconds, bool) or not isinstance(seconds, numbers.Real) or not math.isfinite(seconds):
        return None
    whole = math.floor(seconds)
    return int(whole) * _SECOND + round(float(seconds - whole) * 1e6) * 1000  # a float has no finer digits today


def length(value: Any, what: str) -> int:
    if isinstance(value, np.timedelta64) and np.datetime_data(value.dtype)[0] not in ("Y", "M", "generic"):
        if not np.isnat(value):
            return _of_numpy(value)
    elif isinstance(value, timedelta):
        return value // _MICROSECOND * 1000 + int(getattr(value, "nanoseconds", 0))
    elif not isinstance(value, np.timedelta64) and (count := _of_number(value)) is not None:
        return count
    raise ArgumentError(f"{what} is {value!r}, but must be a timedelta or a number of seconds")


def _of_numpy(value: Any) -> int:
    """Through seconds, because numpy overflows in silence on the way to nanoseconds."""
    seconds = value.astype(f"{value.dtype.kind}8[s]")
    return int(seconds.astype(np.int64)) * _SECOND + int((value - seconds).astype("m8[ns]").astype(np.int64))


def instant(value: Any, what: str) -> int:
    count: int | None
    if isinstance(value, datetime) and value == value:  # pandas' NaT is a datetime
        if value.utcoffset() is None:
            raise ArgumentError(
                f"{what} is {value}, which has no time zone; give it one, as with .astimezone() for local time "
                "or .replace(tzinfo=timezone.utc)"
            )
        count = length(value - _EPOCH, what)
    elif isinstance(value, np.datetime64):
        count = None if np.isnat(value) else _of_numpy(value)
    else:
        count = None if isinstance(value, np.timedelta64) else _of_number(value)
    if count is None:
        raise ArgumentError(f"{what} is {value!r}, but must be a datetime or a number of seconds since 1970")
    if abs(count) > _LATEST:
        raise ArgumentError(f"{what} is {value}, which is centuries from now; a number must count seconds since 1970")
    return count


def instants(labels: Any, what: str) -> tuple[Array, dict[int, str]]:
    """Those of a pandas index, and why each row that has none does not."""
    labels = without_arrow(labels)
    if labels.dtype.kind == "M" and labels.tz is None:
        raise ArgumentError(f"{what} has no time zone; give it one, as with .dt.tz_localize('UTC')")
    if labels.inferred_type == "string":
        raise ArgumentError(f"{what} holds text; turn it into times, as with pandas.to_datetime(..., utc=True)")
    if labels.dtype.kind == "M" and "[ns," in str(labels.dtype):
        return labels.asi8, {int(row): "its time is missing" for row in np.flatnonzero(labels.isna())}
    codes, unique = pandas().factorize(labels)
    counts, faults = np.zeros(len(unique) + 1, np.int64), {-1: "its time is missing"}
    for place, label in enumerate(unique):
        try:
            counts[place] = instant(label, "its time")
        except ArgumentError as error:
            faults[place] = str(error)
    return counts[codes], {int(row): faults[codes[row]] for row in np.flatnonzero(np.isin(codes, list(faults)))}


def as_datetime(count: int) -> datetime:
    return _EPOCH + as_timedelta(count)


def as_timedelta(count: int) -> timedelta:
    return timedelta(microseconds=count // 1000)
