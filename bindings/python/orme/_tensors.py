"""A client's numpy arrays or PyTorch tensors: where they lie, and how a result is made to look like them."""

from __future__ import annotations

import ctypes
import sys
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np

from ._arrays import TYPES_BY_NAME, Array, address, as_array, is_tensor, on_cpu
from ._errors import ArgumentError
from ._rounds import Shape

_INTEGERS = {"bool", *(f"{sign}int{bits}" for sign in ("", "u") for bits in (8, 16, 32, 64))}


class Element:
    """A dtype of numpy or PyTorch. There is one object for each, so that long rows of them compare quickly."""

    def __init__(self, dtype: Any) -> None:
        self.dtype = dtype
        self.from_torch = not isinstance(dtype, np.dtype)
        self.name = str(dtype).removeprefix("torch.")
        self.integer = self.name in _INTEGERS
        self.code = TYPES_BY_NAME.get(self.name)  # None unless the library reads it
        self.supported = self.integer or self.code is not None

    def like(self, values: Array) -> Any:
        """The values as this kind of array, sharing their memory if the dtype is already right."""
        if self.from_torch:
            return sys.modules["torch"].from_numpy(values).to(self.dtype)
        return values.astype(self.dtype, copy=False)


class _Elements(dict[Any, Element]):
    def __missing__(self, dtype: Any) -> Element:
        return self.setdefault(dtype, Element(dtype))


_element_of = _Elements().__getitem__
_dtype_of, _shape_of, _supported = attrgetter("dtype"), attrgetter("shape"), attrgetter("supported")


class Tensors(NamedTuple):
    """Contiguous arrays in main memory. The addresses hold while `arrays` lives."""

    arrays: list[Any]
    shapes: tuple[Shape, ...]
    elements: tuple[Element, ...]
    addresses: list[int]


def in_place(arrays: list[Any]) -> Tensors | None:
    """None unless all are of one library and can be read where they lie.

    A round has thousands of tensors, so each question is put to all of them by a loop that runs in C.
    """
    kinds = set(map(type, arrays))
    torch = sys.modules.get("torch")
    if kinds <= {np.ndarray}:
        try:
            addresses = list(map(ctypes.addressof, map(ctypes.c_char.from_buffer, arrays)))
        except (TypeError, ValueError):  # one is read-only, empty, bfloat16 or not contiguous
            if not all(map(attrgetter("flags.c_contiguous"), arrays)):
                return None
            addresses = list(map(attrgetter("ctypes.data"), arrays))
    elif torch is not None and kinds <= {torch.Tensor, torch.nn.Parameter}:
        try:
            if not all(map(attrgetter("is_cpu"), arrays)) or not all(map(torch.Tensor.is_contiguous, arrays)):
                return None
            if any(map(torch.Tensor.is_neg, arrays)):  # its memory holds the values with the other sign
                return None
            addresses = list(map(torch.Tensor.data_ptr, arrays))
        except (AttributeError, RuntimeError):  # one is sparse, or PyTorch is older than is_cpu
            return None
        if not all(addresses):
            return None
    else:
        return None
    tensors = _described(arrays, addresses)
    return tensors if all(map(_supported, set(tensors.elements))) else None


def contiguous(value: Any, what: str) -> Any:
    """One array or tensor that the library can read, copied only if it must be."""
    if is_tensor(value):
        tensor = on_cpu(value, what)
        if not _element_of(tensor.dtype).supported:
            raise ArgumentError(f"{what} holds {tensor.dtype}, but must hold floats of 16 to 64 bits or integers")
        return tensor.contiguous()
    array = as_array(value, what)
    if not _element_of(array.dtype).supported:
        native = array.dtype.newbyteorder("=")
        array = array.astype(native if _element_of(native).supported else np.float64)
    return np.asarray(array, order="C")


def described(arrays: list[Any]) -> Tensors:
    """Of arrays that `contiguous` gave."""
    return _described(arrays, [array.data_ptr() if is_tensor(array) else address(array) for array in arrays])


def _described(arrays: list[Any], addresses: list[int]) -> Tensors:
    return Tensors(arrays, tuple(map(_shape_of, arrays)), tuple(map(_element_of, map(_dtype_of, arrays))), addresses)


def as_numpy(array: Any) -> Array:
    """An array that `contiguous` gave, with the same values. Only bfloat16 is copied."""
    if not is_tensor(array):
        return np.asarray(array, np.float32 if array.dtype.name == "bfloat16" else None)
    tensor = array.detach()
    values: Array = (tensor.float() if _element_of(tensor.dtype).name == "bfloat16" else tensor).numpy()
    return values


def copy_of(array: Any) -> Any:
    return array.detach().clone() if is_tensor(array) else array.copy()


def majority_infinities(arrays: list[Any]) -> tuple[Array, Array, bool] | None:
    """Of floating-point arrays of one shape; None if they hold no infinity.

    Gives the infinity that most of them hold in each place, or else 0; how many hold a finite value there; and whether
    they hold any other infinity.
    """
    if not any(np.isinf(as_numpy(array)).any() for array in arrays):
        return None
    above, below, finite = (np.zeros(tuple(arrays[0].shape), np.int32) for _ in range(3))
    for values in map(as_numpy, arrays):
        above += values == np.inf
        below += values == -np.inf
        finite += np.isfinite(values)
    shared = np.select([2 * above > len(arrays), 2 * below > len(arrays)], [np.inf, -np.inf], 0)
    return shared, finite, bool(((above > 0) & (shared <= 0) | (below > 0) & (shared >= 0)).any())


def lower_median(arrays: list[Any], elements: set[Element]) -> Array:
    """Of integer arrays of one shape, value by value. It is exact, and always a value that someone sent."""
    if len(elements) > 1:
        stack = np.array([array.tolist() for array in arrays], object)  # no one dtype holds both int64 and uint64
    elif next(iter(elements)).from_torch:
        stack = sys.modules["torch"].stack(arrays).numpy()
    else:
        stack = np.array(arrays)
    middle = np.array(np.sort(stack, axis=0)[(len(arrays) - 1) // 2])
    return np.array(middle.tolist()).reshape(arrays[0].shape) if middle.dtype == object else middle
