"""Callers' numbers as memory that the library can read. They are copied only where they must be."""

from __future__ import annotations

import ctypes
import sys
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import ArgumentError, ShapeError
from ._frames import is_frame, is_instance, is_series
from ._labels import aligned
from ._native import BF16, F16, F32, F64

Array = NDArray[Any]
Floats = NDArray[np.float64]

# The orme_type of a numpy or PyTorch dtype, by its name. A byte-swapped dtype prints otherwise.
TYPES_BY_NAME = {"float64": F64, "float32": F32, "float16": F16, "bfloat16": BF16}
_NUMPY_TYPES: dict[Any, int] = {np.dtype(np.float64): F64, np.dtype(np.float32): F32, np.dtype(np.float16): F16}
_PLAIN = {float, int, bool, type(None), np.float64, np.float32, np.ndarray}
_MOST_DIMENSIONS = 32  # as in numpy; a list may hold itself


def is_tensor(value: Any) -> bool:
    return is_instance(value, "torch", "Tensor")


def listed(items: Any) -> list[Any]:
    """In Python's own types, which iteration over an Arrow array does not give."""
    return list(items.to_pylist() if hasattr(items, "to_pylist") else items)


def address(array: Array) -> int:
    """Of the first element."""
    try:
        return ctypes.addressof(ctypes.c_char.from_buffer(array.data))  # much the quicker way
    except (TypeError, ValueError):  # read-only, not contiguous, or empty
        return array.ctypes.data


def on_cpu(tensor: Any, what: str) -> Any:
    """A dense PyTorch tensor in main memory, without its gradient."""
    try:
        tensor = tensor.detach()
        if tensor.layout != sys.modules["torch"].strided:
            tensor = tensor.to_dense()
        tensor = tensor.cpu().resolve_neg()
        if tensor.numel() > 0 and tensor.data_ptr() == 0:
            raise RuntimeError("it has no memory of its own")
        return tensor
    except RuntimeError as error:
        raise ArgumentError(f"{what} is a tensor whose values cannot be read: {error}") from error


def as_array(value: Any, what: str) -> Array:
    """Real numbers of any dtype. A masked value, None and pandas' NA become NaN. Series in a list match by label."""
    if is_series(value) or is_frame(value):
        value = _without_labels(value)
    elif isinstance(value, (list, tuple)) and _holds_masks_or_labels(value):
        value = [as_array(item, what) for item in aligned(value, what)]
    if isinstance(value, np.ma.MaskedArray):
        return np.where(value.mask, np.nan, as_array(value.data, what))
    try:
        array = np.asarray(value)
    except (TypeError, RuntimeError) as error:
        raise ArgumentError(f"{what} cannot be read as an array: {error}") from error
    except ValueError as error:
        raise ShapeError(f"{what} is ragged, but must be an array of numbers") from error
    if array.dtype.kind in "fiub" or array.dtype.name in TYPES_BY_NAME:
        return array
    if array.dtype.kind != "O":
        held = "text" if array.dtype.kind in "SU" else array.dtype
        raise ArgumentError(f"{what} holds {held}, but must hold numbers")
    return np.array([_as_number(item, what) for item in array.flat], np.float64).reshape(array.shape)


def _without_labels(value: Any) -> Any:
    dtypes = [value.dtype] if is_series(value) else list(value.dtypes)
    if all(isinstance(dtype, np.dtype) and dtype != object for dtype in dtypes):
        return value.to_numpy()
    if is_series(value) and value.dtype.kind in "fiub":  # nullable, or backed by Arrow
        return value.to_numpy(np.float64, na_value=np.nan)
    return np.where(value.isna(), np.nan, value.astype(object))


def _holds_masks_or_labels(items: Any, depth: int = 0) -> bool:
    """At any depth of lists, where numpy would drop them."""
    if depth > _MOST_DIMENSIONS or set(map(type, items)) <= _PLAIN:
        return False
    return any(
        _holds_masks_or_labels(item, depth + 1)
        if isinstance(item, (list, tuple))
        else isinstance(item, np.ma.MaskedArray) or is_series(item) or is_frame(item)
        for item in items
    )


def _as_number(item: Any, what: str) -> float:
    if item is None or item is np.ma.masked or item is getattr(sys.modules.get("pandas"), "NA", None):
        return np.nan
    if not isinstance(item, (str, bytes)):  # which float would parse
        try:
            return float(item)
        except (TypeError, ValueError, OverflowError):
            pass
    raise ArgumentError(f"{what} holds {item!r:.60}, but must hold numbers")


def readable(value: Any, what: str) -> tuple[Array, int]:
    """An array whose strides are whole elements, and its orme_type. PyTorch's bfloat16 comes as int16."""
    if type(value) is not np.ndarray or value.dtype not in _NUMPY_TYPES:
        if is_tensor(value):
            torch, value = sys.modules["torch"], on_cpu(value, what)
            if value.dtype == torch.bfloat16:
                return value.view(torch.int16).numpy(), BF16
        value = as_array(value, what)
        if value.dtype not in _NUMPY_TYPES:
            if value.dtype.name == "bfloat16":
                return value.view(np.int16), BF16
            native = value.dtype.newbyteorder("=")
            value = value.astype(native if native in _NUMPY_TYPES else np.float64)
    if not value.flags.c_contiguous and any(stride % value.itemsize for stride in value.strides):
        value = value.copy()
    return value, _NUMPY_TYPES[value.dtype]


def as_doubles(value: Any, what: str) -> Floats:
    array, code = readable(value, what)
    if code == BF16:
        array = (array.astype(np.int32) << 16).view(np.float32)
    return np.asarray(array, np.float64, order="C")
