"""A strategy for Flower's Message API. Importing this module needs Flower (`flwr`), which orme does not install."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from logging import INFO, WARNING
from typing import Any, NamedTuple, TypeVar

import numpy as np
from flwr.app import Array, ArrayRecord, ConfigRecord, Message, MetricRecord, RecordDict
from flwr.common import log
from flwr.serverapp import Grid
from flwr.serverapp.strategy import FedAvg

from ._arrays import Array as Values
from ._errors import ArgumentError, OrmeError
from ._estimator import Estimator
from ._open_round import checked_weight

__all__ = ["OrmeStrategy"]

_Item = TypeVar("_Item")
_Layers = dict[str, Values]


class _Reply(NamedTuple):
    name: str
    content: RecordDict
    weight: float


def _node_id(reply: Message) -> int:
    return int(reply.metadata.src_node_id)


class OrmeStrategy(FedAvg):
    """`FedAvg`, with an orme estimator in place of the plain mean. Other keywords go to `FedAvg`.

    `estimator` knows its sources by name. The default is `Estimator(method="diverse", epsilon=0.25)`.

    Each reply is checked by itself, against the model that was sent out. A malformed one is left out and logged, and
    `refused` maps its sender to the reason until the next training round. With `partial`, a reply may leave out layers,
    and a layer that nobody sends stays as it was. The round's metrics gain "orme-weight/NAME", each client's share of
    the new model. Clients' own metrics are averaged as in `FedAvg`, so a hostile client can sway those.

    Trust follows `name_of(reply)`, which is the node id by default. That id is stable and authentic if the SuperLink
    runs with `--enable-supernode-auth` and keeps its database. Without that, a client gets a new id, and so a clean
    past, by connecting again. A simulation draws new ids in every run.
    """

    def __init__(
        self,
        estimator: Estimator | None = None,
        *,
        partial: bool = False,
        name_of: Callable[[Message], str | int] = _node_id,
        **settings: Any,
    ) -> None:
        super().__init__(**settings)
        self.estimator = Estimator(method="diverse", epsilon=0.25) if estimator is None else estimator
        if self.estimator.names is None:
            raise ArgumentError("the estimator knows its sources by position; make it without `sources`")
        self.partial = partial
        self.name_of = name_of
        self.refused: dict[str, str] = {}
        self._model: ArrayRecord | None = None

    def state_dict(self) -> dict[str, Any]:
        """What is remembered of the clients, as `Estimator.state_dict` gives it. Save it with the model."""
        return self.estimator.state_dict()

    def load_state_dict(self, state: Mapping[str, Any]) -> None:
        """Goes on from a saved state."""
        self.estimator.load_state_dict(state)

    def summary(self) -> None:
        """Logs the strategy's settings."""
        options = self.estimator.options
        log(INFO, "\t├──> orme: method %s, epsilon %s", options["method"], options["epsilon"])
        super().summary()

    def configure_train(
        self, server_round: int, arrays: ArrayRecord, config: ConfigRecord, grid: Grid
    ) -> Iterable[Message]:
        """As in `FedAvg`. The replies must match `arrays`."""
        self._model = arrays
        messages: Iterable[Message] = super().configure_train(server_round, arrays, config, grid)
        return messages

    def aggregate_train(
        self, server_round: int, replies: Iterable[Message]
    ) -> tuple[ArrayRecord | None, MetricRecord | None]:
        """The new model and the round's metrics, or None for each if no reply is acceptable."""
        self.refused = {}
        updates: list[tuple[_Reply, _Layers]] = []
        for reply in self._well_formed(replies):
            try:
                updates.append((reply, _layers_of(_only(reply.content.array_records, "ArrayRecord"))))
            except OrmeError as error:
                self._refuse(reply.name, str(error))
        if not updates:
            return None, None

        model = _commonest_layers(updates) if self._model is None else _layers_of(self._model)
        round = self.estimator.begin_round(model, partial=self.partial)
        taken = []
        for reply, layers in updates:
            try:
                round.add(reply.name, layers, reply.weight, copy=False)
                taken.append(reply)
            except OrmeError as error:
                self._refuse(reply.name, str(error))
        log(INFO, "aggregate_train: took %d replies, and left out %d", len(taken), len(self.refused))
        if not taken:
            return None, None

        estimate = round.close()
        arrays = ArrayRecord({key: Array(_updated(layer, estimate.get(key))) for key, layer in model.items()})
        metrics = self._metrics(taken, self.train_metrics_aggr_fn) or MetricRecord()
        if self.estimator.options["method"] in ("adaptive", "diverse", "filter"):
            weights = self.estimator.round_weights
            metrics.update({f"orme-weight/{reply.name}": weights[reply.name] for reply in taken})
        return arrays, metrics

    def aggregate_evaluate(self, server_round: int, replies: Iterable[Message]) -> MetricRecord | None:
        """As in `FedAvg`, but a malformed reply is left out."""
        return self._metrics(self._well_formed(replies), self.evaluate_metrics_aggr_fn)

    def _refuse(self, name: str, reason: str) -> None:
        self.refused[name] = reason
        log(WARNING, "orme left out the reply of node %s: %r", name, reason[:500])

    def _well_formed(self, messages: Iterable[Message]) -> list[_Reply]:
        """The replies that have a sender, no error, and a weight."""
        replies = []
        for message in messages:
            name = str(_node_id(message))
            try:
                if message.has_error():
                    raise ArgumentError(f"the client failed: {message.error.reason}")
                name = _name_from(self.name_of, message)
                metrics = _only(message.content.metric_records, "MetricRecord")
                if self.weighted_by_key not in metrics:
                    raise ArgumentError(f"its MetricRecord has no {self.weighted_by_key!r}")
                replies.append(_Reply(name, message.content, checked_weight(name, metrics[self.weighted_by_key])))
            except OrmeError as error:
                self._refuse(name, str(error))
        return replies

    def _metrics(self, replies: list[_Reply], aggregate: Callable[[list[RecordDict], str], Any]) -> Any:
        """Of the replies whose metrics are finite, and have the names and lengths that most have."""
        forms = [_form_of(_only(reply.content.metric_records, "MetricRecord")) for reply in replies]
        usual = Counter(form for form in forms if form is not None).most_common(1)
        contents = []
        for reply, form in zip(replies, forms):
            if usual and form == usual[0][0]:
                contents.append(reply.content)
            else:
                log(WARNING, "orme left out the metrics of node %s: they are not finite, or not as usual", reply.name)
        return aggregate(contents, self.weighted_by_key) if contents else None


def _name_from(name_of: Callable[[Message], str | int], message: Message) -> str:
    try:
        return str(name_of(message))
    except (LookupError, TypeError, ValueError) as error:
        raise ArgumentError(f"name_of found no name in it: {error!r}") from error


def _only(records: Mapping[str, _Item], kind: str) -> _Item:
    if len(records) != 1:
        raise ArgumentError(f"it has {len(records)} of {kind}, but must have one")
    return next(iter(records.values()))


def _layers_of(record: ArrayRecord) -> _Layers:
    layers = {}
    for key, array in record.items():
        try:
            layers[key] = array.numpy()
        except Exception as error:  # numpy raises errors of many kinds on bytes that are not its own
            raise ArgumentError(f"layer {key!r} cannot be decoded: {error}") from error
        if not isinstance(layers[key], np.ndarray):
            raise ArgumentError(f"layer {key!r} is not one array")
    return layers


def _commonest_layers(updates: list[tuple[_Reply, _Layers]]) -> _Layers:
    """Stands for the model, if a subclass has sent it out by its own means."""
    forms = [frozenset((key, layer.shape, layer.dtype) for key, layer in layers.items()) for _, layers in updates]
    return updates[forms.index(Counter(forms).most_common(1)[0][0])][1]


def _updated(old: Values, new: Values | None) -> Values:
    """In the model's own dtype. What nobody reported stays as it was."""
    return old if new is None else np.asarray(np.where(np.isnan(new), old, new), old.dtype)


def _form_of(metrics: MetricRecord) -> frozenset[tuple[str, int | None]] | None:
    """Each metric's name, with its length if it is a list. None if some value is not finite."""
    lists = {key: value if isinstance(value, list) else [value] for key, value in metrics.items()}
    if not all(math.isfinite(number) for numbers in lists.values() for number in numbers):
        return None
    return frozenset((key, len(value) if isinstance(value, list) else None) for key, value in metrics.items())
