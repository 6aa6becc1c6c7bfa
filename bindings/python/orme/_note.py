"""The text that is saved with an estimator: the user's note, then a last line for the layout of `aggregate`."""

from __future__ import annotations

import json

from ._layers import Layout

_MARK = "\norme.layers="


def join_note(note: str, layout: Layout) -> str:
    if not layout and _MARK not in note:
        return note
    return note + _MARK + json.dumps(list(layout.items()), separators=(",", ":"))


def split_note(saved: str) -> tuple[str, Layout]:
    """Text that `join_note` did not write, such as another program's, is all note."""
    note, mark, line = saved.rpartition(_MARK)
    try:
        layout = {key: tuple(shape) for key, shape in json.loads(line)} if mark else None
    except (TypeError, ValueError, RecursionError):
        layout = None
    if layout is None or not all(type(size) is int and size >= 0 for shape in layout.values() for size in shape):
        return saved, {}
    return note, layout
