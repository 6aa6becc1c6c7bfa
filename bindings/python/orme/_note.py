"""The text that is saved with an estimator or a feed: the user's note, then lines for what only Python knows."""

from __future__ import annotations

import json
from typing import Any

from ._layers import Layout

_LABELS = "\norme.labels="
_LAYERS = "\norme.layers="

# Lists of text, by what they label.
Labels = dict[str, tuple[str, ...]]


def join_note(note: str, labels: Labels, layout: Layout) -> str:
    for mark, entries in (_LABELS, [item for item in labels.items() if item[1]]), (_LAYERS, list(layout.items())):
        if entries or mark in note:
            note += mark + json.dumps(entries, separators=(",", ":"))
    return note


def split_note(saved: str) -> tuple[str, Labels, Layout]:
    """Text that `join_note` did not write, such as another program's, is all note."""
    rest, layout = _last_line(saved, _LAYERS, lambda size: type(size) is int and size >= 0)
    note, labels = _last_line(rest, _LABELS, lambda label: type(label) is str)
    return note, labels, layout


def _last_line(saved: str, mark: str, is_valid: Any) -> tuple[str, dict[Any, tuple[Any, ...]]]:
    rest, found, line = saved.rpartition(mark)
    try:
        entries = {key: tuple(items) for key, items in json.loads(line)} if found else None
    except (TypeError, ValueError, RecursionError):
        entries = None
    if entries is None or not all(is_valid(item) for items in entries.values() for item in items):
        return saved, {}
    return rest, entries
