"""The Flower strategy, driven by Flower itself in one process. It opens no socket."""

import importlib.util
import json
import os
import re
from pathlib import Path

import numpy as np
import orme
import pytest

if importlib.util.find_spec("flwr") is None:
    pytest.skip("Flower (flwr) is not installed, so orme.flower was not tested", allow_module_level=True)
os.environ.update(FLWR_TELEMETRY_ENABLED="0", FLWR_DISABLE_UPDATE_CHECK="1")

from flwr.app import Array, ArrayRecord, Error, Message, MetricRecord, RecordDict  # noqa: E402
from orme.flower import OrmeStrategy  # noqa: E402

NODES = [2**63 + node for node in range(13)]
TRUTH = np.linspace(-1, 1, 40)


def record(**layers):
    return ArrayRecord({key: Array(np.asarray(layer)) for key, layer in layers.items()})


def start_model():
    return record(line=np.zeros(40, np.float32), steps=np.int64(0))


class Grid:
    """Ten nodes fit a line, and three fit its opposite. `spoil` changes the content of node 5's replies."""

    def __init__(self, spoil=None, key="num-examples"):
        self.spoil, self.key = spoil, key

    def get_node_ids(self):
        return NODES

    def send_and_receive(self, messages, timeout=None):
        return [self.reply(message, NODES.index(message.metadata.dst_node_id)) for message in messages]

    def reply(self, message, node):
        line, steps = message.content["arrays"].to_numpy_ndarrays()
        inputs = np.random.default_rng([node, int(steps)]).normal(size=(60, 40))
        errors = inputs @ (line - (TRUTH if node < 10 else -TRUTH))
        content = RecordDict({
            "arrays": record(line=(line - 0.3 * inputs.T @ errors / 60).astype(np.float32), steps=steps + 1),
            "metrics": MetricRecord({self.key: 100 if node == 0 else 50, "node": node}),
        })
        spoilt = self.spoil(content) if node == 5 and self.spoil else None
        return Message(spoilt if isinstance(spoilt, Error) else content, reply_to=message)


def test_it_trains_past_hostile_nodes_and_reports_each_weight():
    result = OrmeStrategy().start(Grid(), start_model(), 30)
    line, steps = result.arrays.to_numpy_ndarrays()
    assert line.dtype == np.float32 and steps == 30 and np.abs(line - TRUTH).max() < 0.02
    weights = [result.train_metrics_clientapp[30][f"orme-weight/{node}"] for node in NODES]
    assert sum(weights) == pytest.approx(1) and sum(weights[10:]) < 0.01


def garbage():
    return Array(dtype="float32", shape=(40,), stype="numpy.ndarray", data=b"\x93NUMPY\x01\x00junk")


@pytest.mark.parametrize("spoil, cause", [
    (lambda content: content["arrays"].update(record(line=np.zeros(41))), r"has shape \(41,\)"),
    (lambda content: content["arrays"].update(record(line=np.full(40, np.nan))), "holds nan"),
    (lambda content: content["arrays"].update(record(line=np.full(40, "a"))), "holds text"),
    (lambda content: content["arrays"].update(record(extra=np.zeros(1))), "is not in the model"),
    (lambda content: content["arrays"].update(line=garbage()), "cannot be decoded"),
    (lambda content: content["arrays"].pop("line"), "is missing"),
    (lambda content: content.pop("arrays"), "0 of ArrayRecord"),
    (lambda content: content.update(more=MetricRecord()), "2 of MetricRecord"),
    (lambda content: content["metrics"].pop("num-examples"), "has no 'num-examples'"),
    (lambda content: content["metrics"].update({"num-examples": [1, 2]}), "finite number above 0"),
    (lambda content: content["metrics"].update({"num-examples": -5}), "finite number above 0"),
    (lambda content: Error(1, "out of memory"), "out of memory"),
])
def test_a_malformed_reply_is_left_out_and_named(spoil, cause):
    strategy = OrmeStrategy()
    result = strategy.start(Grid(spoil), start_model(), 2)
    assert list(strategy.refused) == [str(NODES[5])] and re.search(cause, strategy.refused[str(NODES[5])])
    assert strategy.estimator.source_count == 12 and len(result.evaluate_metrics_clientapp) == 2


@pytest.mark.parametrize("metric", [[1.0, 2.0], float("nan")])
def test_odd_metrics_cost_a_node_only_its_metrics_and_the_key_and_the_function_are_honoured(metric):
    def count(contents, key):
        return MetricRecord({"total": sum(content["metrics"][key] for content in contents)})

    strategy = OrmeStrategy(orme.Estimator(epsilon=0), weighted_by_key="n", train_metrics_aggr_fn=count)
    grid = Grid(lambda content: content["metrics"].update(node=metric), "n")
    metrics = strategy.start(grid, start_model(), 1).train_metrics_clientapp[1]
    assert metrics["total"] == 650 and not strategy.refused
    assert metrics[f"orme-weight/{NODES[0]}"] == pytest.approx(100 / 700)


def test_resuming_equals_never_stopping():
    expected = OrmeStrategy().start(Grid(), start_model(), 6).arrays
    first, second = OrmeStrategy(), OrmeStrategy()
    halfway = first.start(Grid(), start_model(), 3).arrays
    second.load_state_dict(json.loads(json.dumps(first.state_dict())))
    assert second.start(Grid(), halfway, 3).arrays["line"].data == expected["line"].data


@pytest.mark.filterwarnings("default::orme.OrmeWarning")
def test_the_code_in_the_guide_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    guide = (Path(__file__).parents[3] / "docs/guides/federated.md").read_text("utf-8")
    (code,) = re.findall(r"^```py\n(.*?)^```", guide, re.MULTILINE | re.DOTALL)
    names = {}
    exec(code, names)
    for rounds in (2, 4):
        strategy, _ = names["train"](Grid(), start_model(), 2)
        assert strategy.estimator.round_count == rounds
