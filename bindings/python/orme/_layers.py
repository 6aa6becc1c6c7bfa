"""A federated round: each client's update is a list or a dict of layers, and so is the result."""

from __future__ import annotations

import copy
import ctypes
import math
from collections import Counter, OrderedDict
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple, Union

import numpy as np

from ._arrays import Array, address, is_tensor
from ._errors import (
    ArgumentError,
    NoDataError,
    OrmeError,
    OrmeWarning,
    ShapeError,
    blame,
    check,
    warning_for,
    warning_names,
)
from ._native import EMPTY_COORDINATE, F64, FEW, FEW_REPORTS, INVALID_VALUE, lib
from ._rounds import Senders, Shape, push_pieces
from ._tensors import Element, Tensors, contiguous, described, in_place, lower_median, majority_infinities

Key = Union[str, int]
# The shape of each floating-point layer, in the order of its coordinates. The library knows a coordinate by its
# position, so a layer must keep its place from round to round, whoever sends it and in whatever order.
Layout = dict[Key, Shape]


class _Form(NamedTuple):
    """All about an update but its values. Most clients share one, which is then checked once for all of them."""

    container: str  # "dict", "list" or "array"
    length: int  # of a list, with the layers left out
    keys: tuple[Key, ...]
    shapes: tuple[Shape, ...]
    elements: tuple[Element, ...]


class _Sent(NamedTuple):
    """One layer, from the clients who share a form."""

    rows: list[int]
    place: int  # among their tensors
    shape: Shape
    element: Element


class _Layer(NamedTuple):
    shape: Shape
    element: Element  # the commonest
    sent: list[_Sent]


def _commonest(sent: list[_Sent], feature: Callable[[_Sent], Any]) -> Any:
    if len(sent) == 1:
        return feature(sent[0])
    votes: Counter[Any] = Counter()
    for group in sent:
        votes[feature(group)] += len(group.rows)
    return votes.most_common(1)[0][0]


def _commonest_metadata(updates: list[Any]) -> Any:
    """PyTorch keeps each module's version in a state dict's `_metadata`, and reads the layers by it. This gives the one
    that most clients sent, if most sent the same, by Boyer and Moore's vote."""
    sent = [getattr(update, "_metadata", None) for update in updates]

    def same(first: Any, second: Any) -> bool:
        try:
            return first is second or bool(first == second)
        except (ValueError, RuntimeError):  # it holds arrays
            return False

    leader, lead = None, 0
    for metadata in sent:
        leader = leader if lead else metadata
        lead += 1 if same(metadata, leader) else -1
    return leader if 2 * sum(same(metadata, leader) for metadata in sent) > len(sent) else None


class Updates:
    """A round of updates that have been checked against each other and against the layout of earlier rounds."""

    def __init__(
        self, updates: list[Any], senders: Senders, known: Layout, *, subject: str = "", needs_floats: bool = True
    ) -> None:
        """`subject` is what errors call the update, if it is no client's."""
        self._senders, self._subject = senders, subject
        self._tensors: dict[int, Tensors] = {}  # by row
        forms: dict[_Form, list[int]] = {}
        for row, update in enumerate(updates):
            if update is not None and (senders.weights is None or senders.weights[row] != 0):
                forms.setdefault(self._read(row, update), []).append(row)
        if not forms:
            raise NoDataError("the round has no update, or each has weight 0")

        self._forms = sorted(forms.items(), key=lambda item: -len(item[1]))  # the commonest first
        self._check_containers()
        self._model = updates[self._forms[0][1][0]]
        self._metadata = _commonest_metadata([updates[row] for row in self._tensors])
        sent: dict[Key, list[_Sent]] = {}
        for form, rows in self._forms:
            for place, key in enumerate(form.keys):
                sent.setdefault(key, []).append(_Sent(rows, place, tuple(form.shapes[place]), form.elements[place]))
        self._layers = {key: self._settle(key, groups, known.get(key)) for key, groups in sent.items()}
        self.layout = self._lay_out(known)
        if needs_floats and not self.layout:
            raise NoDataError("the updates hold no floating-point layer; integer ones play no part in the estimate")
        self._integers = {key: self._median(layer) for key, layer in self._layers.items() if layer.element.integer}

    def push(self, estimator: ctypes.c_void_p) -> None:
        columns = {key: column for column, key in enumerate(self.layout)}
        size = self._senders.rows, len(columns)
        addresses, codes = np.zeros(size, np.uintp), np.zeros(size, np.intc)
        for form, rows in self._forms:
            places = [place for place, element in enumerate(form.elements) if not element.integer]
            cells = np.ix_(rows, [columns[form.keys[place]] for place in places])
            addresses[cells] = np.array([self._tensors[row].addresses for row in rows], np.uintp)[:, places]
            codes[cells] = [form.elements[place].code for place in places]
        push_pieces(estimator, addresses, codes, [math.prod(shape) for shape in self.layout.values()], self._senders)

    def estimates(self, estimator: ctypes.c_void_p) -> dict[Key, Array]:
        """Of each layer that was sent, in the round just pushed."""
        double = any(layer.element.code == F64 for layer in self._layers.values())
        estimate: Array = np.empty(lib.orme_dim(estimator), np.float64 if double else np.float32)
        check((lib.orme_estimate if double else lib.orme_estimate_f32)(estimator, address(estimate), estimate.size))
        values, start = dict(self._integers), 0
        for key, shape in self.layout.items():
            values[key] = estimate[start:start + math.prod(shape)].reshape(shape)
            start += math.prod(shape)
        return {key: values[key] for key in self._layers}

    def restore_infinities(self, bits: int, estimates: dict[Key, Array], bounded: bool) -> int:
        """Puts back each infinity that most senders of a layer share, as in an attention mask. To the library it was a
        missing value, so this returns the warnings that the round earns without those. `bounded` says whether the
        estimator has a minimum or a maximum, which may also have made a value invalid.
        """
        masked, others, few = False, bounded, False
        for key, layer in self._layers.items():
            found = None if layer.element.integer else majority_infinities(self._arrays_in(layer))
            if found is None:
                few = few or (not layer.element.integer and bool(np.isnan(estimates[key]).any()))
                continue
            shared, finite, has_others = found
            np.copyto(estimates[key], shared, where=shared != 0)
            masked, others = masked or bool(shared.any()), others or has_others
            few = few or bool(((finite < FEW) & (shared == 0)).any())
        if not masked:
            return bits
        floats = [key for key in self.layout if key in self._layers]
        few = few or any(len(self._arrays_in(self._layers[key])) < FEW for key in floats)
        empty = any(np.isnan(estimates[key]).any() for key in floats)
        earned = INVALID_VALUE * others | FEW_REPORTS * few | EMPTY_COORDINATE * empty
        return bits & (earned | ~(INVALID_VALUE | FEW_REPORTS | EMPTY_COORDINATE))

    def warnings(self, bits: int, estimates: dict[Key, Array]) -> list[OrmeWarning]:
        """The round's, naming a layer where they can. One that no client sent is not in the result, so earns none."""
        if not bits & (FEW_REPORTS | EMPTY_COORDINATE):
            return [warning_for(name) for name in warning_names(bits)]
        floats = [key for key in self.layout if key in self._layers]
        empty = [key for key in floats if bits & EMPTY_COORDINATE and np.isnan(estimates[key]).any()]
        few = [key for key in floats if sum(len(group.rows) for group in self._layers[key].sent) < FEW] + empty
        found = []
        for name in warning_names(bits):
            keys = {"EMPTY_COORDINATE": empty, "FEW_REPORTS": few}.get(name)
            if keys:
                found.append(warning_for(name, f"in layer {keys[0]!r}: "))
            elif keys is None or len(floats) == len(self.layout):
                found.append(warning_for(name))
        return found

    def assemble(self, estimates: dict[Key, Array]) -> Any:
        """The estimates in the form of the updates."""
        return self.in_form({key: layer.element.like(estimates[key]) for key, layer in self._layers.items()})

    def in_form(self, layers: dict[Key, Any]) -> Any:
        """Some of these layers, in the container and the order that most clients used."""
        form = self._forms[0][0]
        if form.container == "dict":
            ordered = {key: layers[key] for key in self._layers if key in layers}
            if not isinstance(self._model, OrderedDict) and self._metadata is None:
                return ordered
            state = OrderedDict(ordered)
            if self._metadata is not None:
                vars(state)["_metadata"] = copy.deepcopy(self._metadata)
            return state
        if form.container == "array":
            return layers[0]
        listed = [layers.get(index) for index in range(form.length)]
        return tuple(listed) if isinstance(self._model, tuple) else listed

    def arrays_of(self, row: int) -> dict[Key, Any]:
        """One client's layers, as the library would read them."""
        form = next(form for form, rows in self._forms if row in rows)
        return dict(zip(form.keys, self._tensors[row].arrays))

    def check_like(self, model: Updates, partial: bool) -> None:
        """Raises unless this one update has the model's layers, or with `partial` some of them."""
        form, wanted = self._forms[0][0], model._forms[0][0]
        if form.container != wanted.container:
            raise self.failure(ArgumentError, 0, f"is one {form.container}, but the model is one {wanted.container}")
        if form.length != wanted.length:
            raise self.failure(ShapeError, 0, f"has {form.length} layers, but the model has {wanted.length}")
        for key, layer in self._layers.items():
            due = model._layers.get(key)
            if due is None:
                raise self.failure(ShapeError, 0, "is not in the model", key)
            if layer.shape != due.shape:
                raise self.failure(ShapeError, 0, f"has shape {layer.shape}, but must have {due.shape}", key)
            if layer.element.integer != due.element.integer:
                fault = f"holds {layer.element.name}, but the model's holds {due.element.name}"
                raise self.failure(ArgumentError, 0, fault, key)
        for key in model._layers:
            if key not in self._layers and not partial:
                raise self.failure(ShapeError, 0, "is missing, and partial is false", key)

    def failure(self, kind: type[OrmeError], row: int, fault: str, key: Key | None = None) -> OrmeError:
        return blame(kind(f"{self._label(row, key)} {fault}"), row, self._senders.names, key)

    def _label(self, row: int, key: Key | None) -> str:
        if self._subject:
            return self._subject if key is None else f"layer {key!r} of {self._subject}"
        return f"{'the update' if key is None else f'layer {key!r}'} of {self._senders.label(row, 'client')}"

    def _read(self, row: int, update: Any) -> _Form:
        keys: tuple[Key, ...]
        if isinstance(update, Mapping):
            container, length, keys, arrays = "dict", 0, tuple(update), list(update.values())
        elif isinstance(update, (list, tuple)):
            container, length, keys, arrays = "list", len(update), tuple(range(len(update))), list(update)
        elif isinstance(update, np.ndarray) or is_tensor(update):
            container, length, keys, arrays = "array", 0, (0,), [update]
        else:
            fault = f"is of type {type(update).__name__}, but must be a list of arrays or a state dict"
            raise self.failure(ArgumentError, row, fault)

        tensors = in_place(arrays)
        if tensors is None:
            layers = {key: self._convert(row, key, array) for key, array in zip(keys, arrays) if array is not None}
            keys, tensors = tuple(layers), described(list(layers.values()))
        self._tensors[row] = tensors
        return _Form(container, length, keys, tensors.shapes, tensors.elements)

    def _convert(self, row: int, key: Key, array: Any) -> Any:
        try:
            return contiguous(array, self._label(row, key))
        except OrmeError as error:
            raise blame(error, row, self._senders.names, key) from error.__cause__

    def _check_containers(self) -> None:
        votes: Counter[tuple[str, int]] = Counter()
        for form, rows in self._forms:
            votes[form.container, form.length] += len(rows)
        container, length = votes.most_common(1)[0][0]
        for form, rows in self._forms:
            if form.container != container:
                fault = f"is one {form.container}, but other clients send one {container}"
                raise self.failure(ArgumentError, rows[0], fault)
            if form.length != length:  # which layers are missing cannot be told
                fault = f"has {form.length} layers, but other clients send {length}; put None for a layer left out"
                raise self.failure(ShapeError, rows[0], fault)
            for key in form.keys:
                if not isinstance(key, (str, int)):
                    raise self.failure(ArgumentError, rows[0], f"has the key {key!r}, but keys must be str or int")

    def _settle(self, key: Key, sent: list[_Sent], known: Shape | None) -> _Layer:
        """A layer keeps its shape unless every client has changed it. A new one takes the commonest."""
        shape = _commonest(sent, lambda group: group.shape)
        if known is not None and sum(len(group.rows) for group in sent if group.shape == shape) < len(self._tensors):
            shape = known
        integer = _commonest(sent, lambda group: group.element.integer)
        for group in sent:
            if group.shape != shape:
                raise self.failure(ShapeError, group.rows[0], f"has shape {group.shape}, but must have {shape}", key)
            if group.element.integer != integer:
                fault = f"holds {group.element.name}, but other clients send {'integers' if integer else 'floats'}"
                raise self.failure(ArgumentError, group.rows[0], fault, key)
        return _Layer(shape, _commonest(sent, lambda group: group.element), sent)

    def _lay_out(self, known: Layout) -> Layout:
        floats = {key: layer.shape for key, layer in self._layers.items() if not layer.element.integer}
        if floats.keys().isdisjoint(known):
            return floats
        layout = {**known, **floats}
        while next(reversed(layout)) not in floats:  # no other layer's place depends on these
            layout.popitem()
        return layout

    def _median(self, layer: _Layer) -> Array:
        return lower_median(self._arrays_in(layer), {group.element for group in layer.sent})

    def _arrays_in(self, layer: _Layer) -> list[Any]:
        return [self._tensors[row].arrays[group.place] for group in layer.sent for row in group.rows]
