"""What the library hands back: arrays, and tables of named columns."""

from __future__ import annotations

import ctypes
from typing import Any

import numpy as np

from ._arrays import Array, address
from ._errors import check
from ._native import lib, text

Columns = dict[str, Array]

# The values of orme_column_type.
_INTEGERS, _NUMBERS, _TEXTS = range(3)


def read(call: Any, pointer: ctypes.c_void_p, size: int, dtype: type = np.float64) -> Array:
    """The result of a C function that fills an array."""
    out: Array = np.empty(size, dtype)
    check(call(pointer, address(out), size))
    return out


def read_table(call: Any, *arguments: Any) -> Columns:
    """The result of a C function whose last argument gets a table. It has no columns if the table is NULL."""
    table = ctypes.c_void_p()
    try:
        check(call(*arguments, ctypes.byref(table)))
        columns: Columns = {}
        while table and (name := lib.orme_table_column_name(table, len(columns))) is not None:
            columns[text(name)] = _column(table, name)
        return columns
    finally:
        lib.orme_table_destroy(table)


def _column(table: ctypes.c_void_p, name: bytes) -> Array:
    kind, width = ctypes.c_int(), ctypes.c_size_t()
    check(lib.orme_table_column(table, name, ctypes.byref(kind), ctypes.byref(width)))
    rows = lib.orme_table_rows(table)
    count = rows * width.value
    out: Array
    if kind.value == _TEXTS:
        texts = (ctypes.c_char_p * count)()
        check(lib.orme_table_texts(table, name, texts, count))
        out = np.array([text(raw) for raw in texts], object)
    else:
        whole = kind.value == _INTEGERS
        out = np.empty(count, np.int64 if whole else np.float64)
        check((lib.orme_table_integers if whole else lib.orme_table_numbers)(table, name, address(out), count))
    return out if width.value == 1 else out.reshape(rows, width.value)


def rows_of(columns: Columns, *names: str) -> list[tuple[Any, ...]]:
    """These columns row by row, in Python's own types."""
    return list(zip(*(columns[name].tolist() for name in names))) if columns else []
