"""The C library, through ctypes, which releases the GIL for each call. orme.h gives the terms of every function."""

from __future__ import annotations

import ctypes
import sys
from ctypes import c_char_p, c_double, c_int, c_int64, c_size_t, c_ssize_t, c_uint, c_void_p
from pathlib import Path
from typing import Any

# The values of orme_type.
F64, F32, F16, BF16 = range(4)
# Three bits of orme_warnings.
FEW_REPORTS, EMPTY_COORDINATE, INVALID_VALUE = 2, 4, 8
FEW = 3  # the library warns of a coordinate with fewer reports

_STATUS = c_int
_RESULT = (_STATUS, c_void_p, c_void_p, c_size_t)
_TABLE = (_STATUS, c_void_p, c_void_p)
_COLUMN = (_STATUS, c_void_p, c_char_p, c_void_p, c_size_t)

# Each function's return type, then its arguments.
_SIGNATURES: dict[str, tuple[Any, ...]] = {
    "version": (c_char_p,),
    "instruction_set": (c_char_p,),
    "last_error": (c_char_p,),
    "last_error_row": (c_ssize_t,),
    "warning_name": (c_char_p, c_uint),
    "warning_text": (c_char_p, c_uint),
    "options_create": (_STATUS, c_void_p),
    "options_set": (_STATUS, c_void_p, c_char_p, c_char_p),
    "options_destroy": (None, c_void_p),
    "option_count": (c_size_t,),
    "option_name": (c_char_p, c_size_t),
    "option_default": (c_char_p, c_size_t),
    "option_methods": (c_char_p, c_size_t),
    "option_help": (c_char_p, c_size_t),
    "create": (_STATUS, c_size_t, c_void_p, c_void_p),
    "clone": (_STATUS, c_void_p, c_void_p),
    "destroy": (None, c_void_p),
    "set_threads": (_STATUS, c_void_p, c_size_t),
    "get_option": (_STATUS, c_void_p, c_char_p, c_void_p),
    "set_note": (_STATUS, c_void_p, c_char_p),
    "note": (c_char_p, c_void_p),
    "push_strided": (_STATUS, c_void_p, c_void_p, c_int, c_size_t, c_size_t, c_ssize_t, c_ssize_t, c_void_p, c_void_p),
    "push_pieces": (_STATUS, c_void_p, c_void_p, c_void_p, c_size_t, c_void_p, c_size_t, c_void_p, c_void_p),
    "estimate": _RESULT,
    "estimate_f32": _RESULT,
    "standard_error": _RESULT,
    "trust": _RESULT,
    "round_weights": _RESULT,
    "source_offsets": (*_RESULT, c_size_t),
    "source_noise": _RESULT,
    "report_counts": _RESULT,
    "warnings": (c_uint, c_void_p),
    "round_count": (c_size_t, c_void_p),
    "source_count": (c_size_t, c_void_p),
    "dim": (c_size_t, c_void_p),
    "has_named_sources": (c_int, c_void_p),
    "drop_estimate": (_STATUS, c_void_p),
    "source_name": (c_char_p, c_void_p, c_size_t),
    "forget_source": (_STATUS, c_void_p, c_char_p),
    "save": (_STATUS, c_void_p, c_void_p, c_size_t, c_void_p),
    "load": (_STATUS, c_void_p, c_size_t, c_void_p),
    "save_file": (_STATUS, c_void_p, c_char_p),
    "load_file": (_STATUS, c_char_p, c_void_p),
    "cut_values": _TABLE,
    "safeguard_shift": _RESULT,
    "camps": _TABLE,
    "faulty": _RESULT,
    "event_count": (c_size_t, c_void_p),
    "events": _TABLE,
    "table_destroy": (None, c_void_p),
    "table_rows": (c_size_t, c_void_p),
    "table_column_name": (c_char_p, c_void_p, c_size_t),
    "table_column": (_STATUS, c_void_p, c_char_p, c_void_p, c_void_p),
    "table_integers": _COLUMN,
    "table_numbers": _COLUMN,
    "table_texts": _COLUMN,
    "review_create_weighted": (_STATUS, *[c_void_p] * 4, *[c_size_t] * 4, c_void_p, c_size_t, c_void_p),
    "review_destroy": (None, c_void_p),
    "review_set_labels": _COLUMN,
    "review_get_option": (_STATUS, c_void_p, c_char_p, c_void_p),
    "review_warnings": (c_uint, c_void_p),
    "review_estimates": (*_RESULT, c_size_t),
    "review_standard_errors": (*_RESULT, c_size_t),
    "review_figure": (*_COLUMN, c_size_t),
    "review_faulty": (*_RESULT, c_size_t),
    "review_sources": _TABLE,
    "review_episodes": _TABLE,
    "review_summary": (_STATUS, c_void_p, c_size_t, c_void_p),
    "feed_create": (_STATUS, c_size_t, c_void_p, c_void_p),
    "feed_add": (_STATUS, c_void_p, c_char_p, c_char_p, c_int64, c_void_p, c_size_t, c_double),
    "feed_add_batch": (_STATUS, *[c_void_p] * 6, c_size_t, c_size_t, c_void_p),
    "feed_advance": (_STATUS, c_void_p, c_int64),
    "feed_flush": (_STATUS, c_void_p),
    "feed_key_count": (c_size_t, c_void_p),
    "feed_queued_rounds": (c_size_t, c_void_p),
    "feed_queued_alerts": (c_size_t, c_void_p),
    "feed_take_rounds": _TABLE,
    "feed_take_alerts": _TABLE,
    "feed_sources": (_STATUS, c_void_p, c_char_p, c_void_p),
    "feed_forget": (_STATUS, c_void_p, c_char_p, c_char_p),
}
# A feed has these just as an estimator has.
for _name in "clone destroy set_threads get_option set_note note dim save load save_file load_file".split():
    _SIGNATURES["feed_" + _name] = _SIGNATURES[_name]


class _Library(ctypes.CDLL):
    """It gives a function its signature on first use, so that a short-lived worker pays only for those it calls."""

    def __getattr__(self, name: str) -> Any:
        if name.removeprefix("orme_") not in _SIGNATURES:
            raise AttributeError(name)
        function = self[name]
        function.restype, *arguments = _SIGNATURES[name.removeprefix("orme_")]
        function.argtypes = arguments
        setattr(self, name, function)
        return function


def _load() -> _Library:
    path = Path(__file__).with_name({"win32": "orme.dll", "darwin": "liborme.dylib"}.get(sys.platform, "liborme.so"))
    try:
        return _Library(str(path))
    except OSError as error:
        raise ImportError(f"orme cannot load its native library; install a wheel for this platform: {error}") from error


lib = _load()


def text(raw: bytes) -> str:
    """A string from the library. It is UTF-8, unless it quotes a path that is not."""
    return raw.decode(errors="replace")


def version() -> str:
    return text(lib.orme_version())


def instruction_set() -> str:
    """The vector instructions in use: "avx512", "avx2", "sse4", "neon" or "scalar"."""
    return text(lib.orme_instruction_set())
