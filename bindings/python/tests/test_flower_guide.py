"""The guide's Flower code, against a mock of the little that it needs. Debian has no Flower.

Where Flower is installed, test_flower.py runs the same code against the real thing.
"""

import importlib.util
import re
import sys
from pathlib import Path
from types import ModuleType, SimpleNamespace

import numpy as np
import pytest

GUIDE = Path(__file__).parents[3] / "docs/guides/federated.md"


class Array:
    def __init__(self, values):
        self.values = values

    def numpy(self):
        return self.values


class FedAvg:
    weighted_by_key = "num-examples"

    def train_metrics_aggr_fn(self, contents, key):
        return {}

    def configure_train(self, server_round, arrays, config, grid):
        return [(node, arrays) for node in grid.get_node_ids()]

    def start(self, grid, initial_arrays, num_rounds):
        arrays = initial_arrays
        for server_round in range(1, num_rounds + 1):
            replies = grid.send_and_receive(self.configure_train(server_round, arrays, {}, grid))
            arrays, metrics = self.aggregate_train(server_round, replies)
        return SimpleNamespace(arrays=arrays, metrics=metrics)


class Grid:
    """Each node adds about 1 to the model. But node 8 adds -1000, and node 9 sends a layer of the wrong shape."""

    def get_node_ids(self):
        return range(10)

    def send_and_receive(self, messages):
        return [self.reply(node, arrays["line"].numpy()) for node, arrays in messages]

    def reply(self, node, line):
        step = np.random.default_rng(node).normal(-1000 if node == 8 else 1, 0.1, line.shape)
        content = SimpleNamespace(array_records={"arrays": {"line": Array(np.zeros(3) if node == 9 else line + step)}},
                                  metric_records={"metrics": {"num-examples": 50}})
        return SimpleNamespace(content=content, metadata=SimpleNamespace(src_node_id=node), has_error=lambda: False)


@pytest.fixture
def mock_flower(monkeypatch):
    flower = ModuleType("flwr")
    vars(flower).update(dict.fromkeys(["ArrayRecord", "ConfigRecord", "MetricRecord", "RecordDict"], dict),
                        Array=Array, FedAvg=FedAvg, Grid=Grid, Message=SimpleNamespace, log=lambda *_: None)
    for name in "flwr", "flwr.app", "flwr.common", "flwr.serverapp", "flwr.serverapp.strategy":
        monkeypatch.setitem(sys.modules, name, flower)
    # A copy of orme.flower, so that no other test meets the mock.
    monkeypatch.delitem(sys.modules, "orme.flower", raising=False)
    spec = importlib.util.find_spec("orme.flower")
    monkeypatch.setitem(sys.modules, "orme.flower", importlib.util.module_from_spec(spec))
    spec.loader.exec_module(sys.modules["orme.flower"])


def test_it_trains_past_bad_nodes_and_resumes(mock_flower, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    for code in re.findall(r"^```py\n(.*?)^```", GUIDE.read_text("utf-8"), re.MULTILINE | re.DOTALL):
        exec(code, names)
    arrays = {"line": Array(np.zeros(40))}
    for rounds in 2, 4:
        strategy, result = names["train"](Grid(), arrays, 2)
        arrays = result.arrays
        assert strategy.estimator.round_count == rounds
        assert arrays["line"].numpy().mean() == pytest.approx(rounds, abs=0.1)
        assert list(strategy.refused) == ["9"] and result.metrics["orme-weight/8"] == 0
