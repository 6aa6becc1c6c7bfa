"""A federated round that takes its updates one at a time."""

from __future__ import annotations

import math
import numbers
import threading
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Generic, TypeVar

import numpy as np

from ._errors import ArgumentError, LimitError, NoDataError, OrmeError
from ._layers import Key, Updates
from ._rounds import Senders
from ._tensors import as_numpy, copy_of
from ._text import encoded_name, is_whole

if TYPE_CHECKING:
    from ._estimator import Estimator

Update = TypeVar("Update")

_MOST_NAME_BYTES = 4096  # ORME_MAX_NAME_BYTES


class OpenRound(Generic[Update]):
    """Takes each client's update as it arrives, and says at once whether it is acceptable.

    `Estimator.begin_round` makes it. Acceptable means well formed: whether an update is sound can only be judged beside
    the others. The estimator sees nothing until `close`, so a round can simply be dropped. Any thread may add to it,
    and the order of arrival changes no bit of the result.
    """

    def __init__(self, estimator: Estimator, model: Update, partial: bool) -> None:
        options = estimator.options
        if partial and options.get("combine") == "reports":
            raise ArgumentError('partial is true, but combine="reports" needs every value of an update')
        self._estimator, self._partial = estimator, partial
        self._positions = None if estimator.names is not None else estimator.source_count
        self._range = options.get("minimum", -math.inf), options.get("maximum", math.inf)
        self._model = Updates([model], Senders(1, ["model"], None), {}, subject="the model")
        self._masks = {key: _infinities(array) for key, array in self._model.arrays_of(0).items()}
        self._lock = threading.Lock()
        self._closed = False
        self._taken: dict[bytes, tuple[Any, Any, float]] = {}  # each client's name, update and weight

    def add(self, client: str | int, update: Update, weight: float = 1.0, *, copy: bool = True) -> None:
        """Takes an update, or raises an `OrmeError` that says why not and leaves the round as it was.

        `weight` is as in `Estimator.push`, but above 0. The update is copied, so its memory may be used again. With
        `copy=False` it is not, and must stay as it is until the round closes.
        """
        try:
            key = self._key_of(client)
            weight = checked_weight(client, weight)
            layers = self._checked_layers(client, update)
            if copy:
                layers = {name: copy_of(array) for name, array in layers.items()}
            with self._lock:
                if self._closed:
                    raise ArgumentError(f"client {client!r} came after the round was closed")
                if key in self._taken:
                    raise ArgumentError(f"client {client!r} has already reported in this round")
                self._taken[key] = client, self._model.in_form(layers), weight
        except OrmeError as error:
            error.row, error.source = None, client
            raise

    def remove(self, client: str | int) -> None:
        """Takes back a client's update."""
        with self._lock:
            if self._taken.pop(self._key_of(client), None) is None:
                raise ArgumentError(f"client {client!r} has no update in this round")

    def close(self) -> Update:
        """Aggregates the updates, and returns the estimate. If that fails, the round stays open."""
        with self._lock:
            if self._closed:
                raise ArgumentError("the round has been closed")
            if not self._taken:
                raise NoDataError("the round has no update")
            taken = [self._taken[key] for key in sorted(self._taken)]
            updates: Any = {client: update for client, update, _ in taken}
            weights: Any = {client: weight for client, _, weight in taken}
            if self._positions is not None:
                updates = [updates.get(place) for place in range(self._positions)]
                weights = [weights.get(place, 0) for place in range(self._positions)]
            rounds = self._estimator.round_count
            try:
                result: Update = self._estimator.aggregate(updates, weights)
            finally:  # a warning may be raised as an error, after the estimator has taken the round
                if self._estimator.round_count != rounds:
                    self._closed, self._taken = True, {}
        return result

    def __len__(self) -> int:
        return len(self._taken)

    def __contains__(self, client: object) -> bool:
        try:
            return self._key_of(client) in self._taken
        except OrmeError:
            return False

    def _key_of(self, client: Any) -> bytes:
        if self._positions is not None and not (is_whole(client) and 0 <= client < self._positions):
            raise ArgumentError(f"the client is {client!r}, but must be a position from 0 to {self._positions - 1}")
        key = encoded_name(client, "client")
        if not key:
            raise ArgumentError("a client's name is empty")
        if len(key) > _MOST_NAME_BYTES:
            raise LimitError(f"a client's name is longer than the limit of {_MOST_NAME_BYTES} bytes")
        return key

    def _checked_layers(self, client: Any, update: Any) -> dict[Key, Any]:
        if update is None:
            raise NoDataError(f"client {client!r} sent no update")
        sent = Updates([update], Senders(1, [client], None), {}, needs_floats=False)
        sent.check_like(self._model, self._partial)
        layers = sent.arrays_of(0)
        usable = [self._has_usable_values(sent, key, layers[key]) for key in sent.layout]
        if not any(usable):
            raise sent.failure(NoDataError, 0, "has no usable value")
        return layers

    def _has_usable_values(self, sent: Updates, key: Key, array: Any) -> bool:
        values = as_numpy(array)
        if values.size == 0:
            return False
        minimum, maximum = self._range
        with np.errstate(invalid="ignore"):
            least, most = float(values.min()), float(values.max())
            if math.isfinite(least) and math.isfinite(most) and minimum <= least and most <= maximum:
                return True
            doubles = values.astype(np.float64)
            usable = np.isfinite(doubles) & (doubles >= minimum) & (doubles <= maximum)
        mask = self._masks[key]
        wrong = ~usable if mask is None else ~usable & (doubles != mask)
        if wrong.any() and not self._partial:
            value = doubles[wrong].flat[0]
            reason = "outside minimum and maximum" if math.isfinite(value) else "not finite"
            raise sent.failure(ArgumentError, 0, f"holds {value}, which is {reason}", key)
        return bool(usable.any())


def _infinities(array: Any) -> Any:
    """A layer's infinities, with NaN elsewhere; None if it has none. Updates may repeat them, as in a fixed mask."""
    values = as_numpy(array)
    infinite = np.isinf(values)
    return np.where(infinite, values, np.nan) if infinite.any() else None


def checked_weight(client: Any, weight: Any) -> float:
    number = weight.item() if getattr(weight, "ndim", None) == 0 else weight
    try:
        if isinstance(number, numbers.Real) and not isinstance(number, bool) and 0 < float(number) < math.inf:
            return float(number)
    except OverflowError:
        pass
    shown = f"of type {type(weight).__name__}" if isinstance(weight, (list, Mapping, str)) else repr(weight)
    raise ArgumentError(f"the weight of client {client!r} is {shown}, but must be a finite number above 0")
