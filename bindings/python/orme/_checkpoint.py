"""Saved state in the form that goes into a checkpoint. It is text, as some releases of PyTorch refuse to load bytes."""

from __future__ import annotations

import base64
from collections.abc import Mapping
from typing import Any

from ._errors import StateFormatError

_KEY = "orme_state"


def pack(state: bytes) -> dict[str, Any]:
    return {_KEY: base64.b64encode(state).decode("ascii")}


def unpack(state: Mapping[str, Any]) -> bytes:
    if not isinstance(state, Mapping) or not isinstance(state.get(_KEY), str):
        raise StateFormatError(f"the state has no text under {_KEY!r}, so it is not from Estimator.state_dict")
    try:
        return base64.b64decode(state[_KEY], validate=True)
    except ValueError as error:
        raise StateFormatError(f"the state's text is damaged: {error}") from error
