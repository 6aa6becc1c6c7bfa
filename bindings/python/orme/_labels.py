"""Matching by label: between the reports of a round, and between one round and the next."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import chain
from typing import Any

from ._errors import ArgumentError
from ._frames import is_frame, is_series
from ._text import is_whole

# Labels are saved with the estimator as text. A report with more than these is matched within its round alone.
_MOST_REMEMBERED = 65536


def labels_of(item: Any) -> Any:
    """Those of a series or a mapping; None for anything else."""
    return item.index if is_series(item) else list(item) if isinstance(item, Mapping) else None


def _same(first: Any, second: Any) -> bool:
    if isinstance(first, list) or isinstance(second, list):
        return list(first) == list(second)
    return bool(first.equals(second))


def all_same(listings: Sequence[Any]) -> bool:
    return all(_same(listings[0], labels) for labels in listings[1:])


def merged(listings: Sequence[Any], what: str) -> list[Any] | None:
    """Every label of listings that differ, in order of first appearance. None if they are only numbers of rows."""
    lists = [list(labels) for labels in listings]
    union = list(dict.fromkeys(chain.from_iterable(lists)))
    if all(labels == list(range(len(labels))) for labels in lists):
        return None
    if len(union) == sum(map(len, lists)) and all(map(is_whole, union)):  # slices of one long frame
        return None
    if any(len(set(labels)) < len(labels) for labels in lists):
        raise ArgumentError(f"the labels in {what} differ and some are repeated, so they cannot be matched")
    return union


def in_order(item: Any, labels: Sequence[Any], what: str) -> list[Any] | None:
    """The values of a series or a mapping under these labels, and None where it has none."""
    if item is None:
        return None
    if labels_of(item) is None:
        raise ArgumentError(f"{what} has labels in different orders beside values with none, so they cannot be matched")
    return list(map(dict(item.items()).get, labels))


def aligned(items: Sequence[Any], what: str) -> Sequence[Any]:
    """The items, with the same labels in the same order in each series or frame."""
    frames = [item for item in items if is_frame(item)]
    for axis in "index", "columns":
        listings = [getattr(frame, axis) for frame in frames]
        if not all_same(listings) and (labels := merged(listings, what)) is not None:
            if len(frames) < sum(item is not None for item in items):
                raise ArgumentError(f"{what} has frames whose labels differ, beside values with no labels")
            items = [None if item is None else item.reindex(labels, axis=axis) for item in items]
    listings = [item.index for item in items if is_series(item)]
    if not all_same(listings) and (labels := merged(listings, what)) is not None:
        return [in_order(item, labels, what) for item in items]
    return items


def as_texts(labels: Any) -> tuple[str, ...]:
    """The labels as an estimator remembers them; () if they cannot tell the values apart, or are too many."""
    texts = tuple(map(str, labels)) if len(labels) <= _MOST_REMEMBERED else ()
    return texts if len(set(texts)) == len(texts) else ()


def placed(sent: tuple[str, ...], known: tuple[str, ...]) -> tuple[str, ...]:
    """The order in which the library gets the labels that were sent. It knows a value by its position alone.

    A label keeps its place, even when it is left out. A new one may then take it, so the list cannot grow for ever.
    """
    if sent == known or not sent:
        return sent
    present, old = set(sent), set(known)
    if present != old and sent == tuple(map(str, range(len(sent)))):  # pandas' default, which labels nothing
        return ()
    if present.isdisjoint(old):
        return sent
    new = (label for label in sent if label not in old)
    kept = [label if label in present else next(new, label) for label in known]
    return (*kept, *new)
