"""What a column's name and contents say about its role. The words are a part of those that the tool knows."""

from __future__ import annotations

import re
from typing import Any

import numpy as np

from ._arrays import as_doubles
from ._frames import pandas

# No source is called by one of these.
_TIME_WORDS = set(
    "round time timestamp date datetime unixtime datum zeit zeitstempel fecha year month week day hour minute".split()
)
# A source might be, as in "first, second, third" or the letters from a to z.
_ROUND_WORDS = _TIME_WORDS | set(
    "t ts quarter second seconds millis elapsed period step timestep epoch iteration tick frame cycle wave created "
    "recorded when item question task trial sample stimulus video clip film movie image entry utterance".split()
)
_COUNTER_WORDS = set("unnamed index id row no nr level".split())
_SOURCE_WORDS = set(
    "source sensor station device node mote probe meter instrument logger inverter gauge client worker agent peer "
    "forecaster lab laboratory rater annotator judge reviewer viewer listener critic grader voter expert observer user "
    "participant respondent panelist assessor taster evaluator examiner referee scorer coder".split()
)
_QUANTITY_WORDS = set(
    "value values variable quantity field metric measure measurement reading score rating parameter property feature "
    "coordinate component dimension axis channel criterion horizon".split()
)
_PLACE_WORDS = set("lat lon lng latitude longitude".split())
_SUFFIXES = set("id name number num no code index key at utc local s ms us ns sec min h".split())

_FEWEST_ROWS = 12  # in fewer, a pattern in whole numbers may be chance
_EARLIEST_UNIX_TIME = 1e9  # September 2001


def _words(label: Any) -> list[str]:
    """"Sensor ID", "created_at" and "Time (s)" give sensor, created and time."""
    if not isinstance(label, str):
        return []
    bare = re.split(r"[(\[]", label)[0]
    words = [word.lower() for word in re.findall(r"[A-Z]+(?![a-z])|[A-Z]?[^\W\d_A-Z]+|\d+", bare)]
    return words[:-1] if len(words) > 1 and words[-1] in _SUFFIXES else words


def names_times(label: Any) -> bool:
    words = _words(label)
    return "".join(words) in _TIME_WORDS or (len(words) == 2 and words[1] in ("date", "datetime", "timestamp"))


def names_rounds(label: Any) -> bool:
    words = _words(label)
    return names_times(label) or "".join(words) in _ROUND_WORDS or (len(words) == 2 and words[1] == "time")


def names_a_counter(label: Any) -> bool:
    """Such as the "Unnamed: 0" and "level_0" that pandas makes of an index."""
    return "".join(word for word in _words(label) if word != "0") in _COUNTER_WORDS


def names_sources(label: Any) -> bool:
    return "".join(_words(label)) in _SOURCE_WORDS


def names_quantities(label: Any) -> bool:
    return "".join(_words(label)) in _QUANTITY_WORDS


def is_numeric(column: Any) -> bool:
    if column.dtype.kind in "fiub":
        return True
    kind = pandas().api.types.infer_dtype(column, skipna=True)
    return kind in ("floating", "integer", "mixed-integer-float", "decimal", "boolean", "empty")


def holds_times(column: Any) -> bool:
    if column.dtype.kind in "Mm":
        return True
    if column.dtype.kind in "fiub":
        return False
    kind = pandas().api.types.infer_dtype(column, skipna=True)
    return kind in ("date", "datetime", "datetime64", "time", "timedelta", "timedelta64", "period")


def counts_rows(label: Any, column: Any) -> bool:
    return names_a_counter(label) and is_numeric(column) and not is_fractional(column) and bool(column.is_unique)


def describes_a_report(label: Any, column: Any) -> bool:
    """Whether it says when, where or in which row a report was made, and so is not one of its values."""
    is_place = "".join(_words(label)) in _PLACE_WORDS
    return is_place or names_times(label) or holds_times(column) or counts_rows(label, column)


def runs_like_a_clock(column: Any, beside: Any) -> bool:
    """Whether it rises in equal whole steps or through Unix times, and does not keep near the column beside it."""
    if column.dtype.kind not in "fiu" or len(column) < _FEWEST_ROWS or not column.is_monotonic_increasing:
        return False
    values = np.asarray(column, np.float64)
    steps = np.diff(values)
    if not (steps.min() > 0 and (values[0] > _EARLIEST_UNIX_TIME or (steps == np.round(steps[0])).all())):
        return False
    is_far = np.abs(values - as_doubles(beside, "data")) > steps.sum() / 10
    return bool(is_far.mean() > 0.5)


def form_a_grid(first: Any, second: Any) -> bool:
    """Whether no pair of their entries comes twice and most pairs come, as with the numbers of rounds and sources."""
    sizes, rows = (first.nunique(), second.nunique()), len(first)
    if rows < _FEWEST_ROWS or min(sizes) < 3 or sizes[0] * sizes[1] > 1.25 * rows:
        return False
    return not pandas().MultiIndex.from_arrays([first, second]).has_duplicates


def spells_measurements(column: Any) -> bool:
    """Whether it is text only because some entries are not numbers."""
    numbers = pandas().to_numeric(pandas().Series(column, dtype=object), errors="coerce")
    return bool(numbers.count() > len(column) / 2 and numbers.hasnans)


def is_fractional(column: Any) -> bool:
    """Whether it holds measurements, which cannot be names."""
    return getattr(column, "ndim", 1) != 1 or (column.dtype.kind == "f" and _has_fractions(column.dropna()))


def _has_fractions(column: Any) -> bool:
    values = np.asarray(column, np.float64)
    return bool((values != np.round(values)).any())


def has_default_index(frame: Any) -> bool:
    """Whether the index only numbers the rows, as they are or as they were before a filter or a sort."""
    return bool(frame.index.nlevels == 1 and frame.index.name is None and frame.index.dtype.kind in "iu")
