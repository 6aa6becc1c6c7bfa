"""How labels become rounds, by the rule that the tool and every binding follow, and how they read in a sentence."""

from __future__ import annotations

import math
import re
from typing import Any

import numpy as np

from ._arrays import Array
from ._frames import pandas, without_arrow
from ._roles import holds_times, is_numeric

_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")
_DATE = re.compile(r"\d{4}([-/])\d\d?(\1\d\d?([T ]\d\d?:\d\d.*)?)?")
_WEEK_OR_QUARTER = re.compile(r"(\d{4})-?[WQ](\d\d?)")
_TIME_OF_DAY = re.compile(r"(\d\d?):(\d\d)(?::(\d\d(?:\.\d+)?))?")


def rounds_of(labels: Any) -> tuple[Array, Any, bool]:
    """Each label's round, the rounds' labels, and whether they have an order of their own.

    Numbers, dates and times are sorted, also if they are text. Other labels keep their order of first appearance.
    """
    codes, unique = labels.factorize()
    levels = [_ranks(unique.get_level_values(level)) for level in range(unique.nlevels)]
    known = [ranks for ranks in levels if ranks is not None]
    if len(known) < len(levels):
        return codes, unique.set_names(labels.names), False
    _, first, rank = np.unique(np.column_stack(known), axis=0, return_index=True, return_inverse=True)
    return rank.reshape(-1)[codes], unique[first].set_names(labels.names), True


def _ranks(labels: Any) -> Array | None:
    """Equal for labels that mean one round, such as one instant in two zones. None if the labels have no order."""
    if hasattr(labels, "categories"):
        if labels.ordered:
            return np.asarray(labels.codes, np.int64)
        labels = labels.categories[labels.codes]
    labels = without_arrow(labels)
    if not (is_numeric(labels) or holds_times(labels)):
        keys = _read(list(labels))
        if keys is None:
            return None
        labels = pandas().Index(keys, object, tupleize_cols=False)
    try:
        return np.asarray(labels.factorize(sort=True)[0], np.int64)
    except TypeError:  # times with a zone beside times with none
        return None


def _read(labels: list[Any]) -> list[Any] | None:
    texts = [str(label).strip() for label in labels]
    try:
        if all(map(_NUMBER.fullmatch, texts)):  # question 1.10 is not question 1.1
            return [(int(text) if text.isdecimal() else float(text), text) for text in texts]
        if all(map(_DATE.fullmatch, texts)):
            moments = [pandas().Timestamp(text) for text in texts]
            return [moment if moment.tzinfo is None else moment.tz_convert(None) for moment in moments]
    except (ValueError, OverflowError):
        return None
    for pattern in _WEEK_OR_QUARTER, _TIME_OF_DAY:
        matches = [match for text in texts if (match := pattern.fullmatch(text))]
        if len(matches) == len(texts):
            return [tuple(float(part or 0) for part in match.groups()) for match in matches]
    return None


def in_words(labels: Any) -> list[str]:
    """Each label as a person would write it: 80 for 80.0, and a date for a series of midnights."""
    if labels.nlevels > 1:
        levels = [in_words(labels.get_level_values(level)) for level in range(labels.nlevels)]
        return [" ".join(parts) for parts in zip(*levels)]
    labels = without_arrow(labels)
    if labels.dtype.kind == "M":
        clock = labels.tz_localize(None).to_numpy()
        if len(np.unique(clock)) == labels.nunique():  # else summer time has ended, and only the offset tells
            unit = next((unit for unit in "Dms" if (clock.astype(f"M8[{unit}]") == clock).all()), "auto")
            return [text.replace("T", " ") for text in np.datetime_as_string(clock, unit).tolist()]  # type: ignore
    return [str(int(label)) if _is_whole_float(label) else str(label) for label in labels]


def _is_whole_float(label: Any) -> bool:
    return isinstance(label, float) and math.isfinite(label) and label == round(label) and abs(label) < 2**53
