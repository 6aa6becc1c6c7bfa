"""Federated rounds that take their updates one at a time."""

import warnings
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import orme
import pytest
import torch

pytestmark = pytest.mark.filterwarnings("ignore::orme.ValuesCutWarning")


def update_of(seed):
    random = np.random.default_rng(seed)
    return {"weight": random.normal(size=(4, 5)), "bias": random.normal(size=4), "count": np.array(seed)}


def changed(**layers):
    return {**update_of(9), **layers}


def filled(estimator, clients=range(5), **settings):
    round = estimator.begin_round(update_of(0), **settings)
    for client in clients:
        round.add(client, update_of(client), 1 + client)
    return round


@pytest.mark.parametrize("method", ["adaptive", "diverse"])
def test_it_equals_aggregate_whatever_the_order_of_arrival(method):
    whole, piecemeal = orme.Estimator(method=method), orme.Estimator(method=method)
    expected = whole.aggregate({i: update_of(i) for i in range(8)}, range(1, 9))
    round = piecemeal.begin_round(update_of(0))
    with ThreadPoolExecutor(3) as pool:
        list(pool.map(lambda i: round.add(i, dict(reversed(update_of(i).items())), 1 + i), reversed(range(8))))
    assert len(round) == 8 and "7" in round and 8 not in round and piecemeal.round_count == 0
    result = round.close()
    assert list(result) == list(expected) and all(np.array_equal(result[key], expected[key]) for key in result)
    assert piecemeal.to_bytes() == whole.to_bytes()


@pytest.mark.parametrize("client, update, weight, cause", [
    ("new", changed(weight=np.zeros((5, 4))), 1, r"layer 'weight' of client 'new' has shape \(5, 4\)"),
    ("new", changed(extra=np.zeros(3)), 1, "layer 'extra' .* is not in the model"),
    ("new", changed(bias=None), 1, "layer 'bias' .* is missing"),
    ("new", changed(bias=np.zeros(4, int)), 1, "holds int64, but the model's holds float64"),
    ("new", changed(bias=np.array([0, 1, np.nan, 2])), 1, "layer 'bias' .* holds nan"),
    ("new", changed(bias=np.array([0, 1, 1e3, 2])), 1, "holds 1000.0, which is outside minimum and maximum"),
    ("new", changed(bias="text"), 1, "holds text"),
    ("new", list(update_of(9).values()), 1, "is one list, but the model is one dict"),
    ("new", 7, 1, "is of type int"),
    ("new", None, 1, "sent no update"),
    ("new", {}, 1, "is missing"),
    *[("new", update_of(9), weight, "finite number above 0") for weight in (0, -1, np.nan, 10**400, "3", None, [1])],
    ("3", update_of(9), 1, "already reported"),
    ("", update_of(9), 1, "is empty"),
    ("x" * 5000, update_of(9), 1, "longer than the limit"),
    (1.5, update_of(9), 1, "must be a string or a whole number"),
], ids=lambda value: str(value)[:12])
def test_a_bad_update_is_refused_at_once_and_leaves_no_trace(client, update, weight, cause):
    troubled, steady = orme.Estimator(maximum=100), orme.Estimator(maximum=100)
    round = filled(troubled)
    with pytest.raises(orme.OrmeError, match=cause) as caught:
        round.add(client, update, weight)
    assert caught.value.source == client
    round.close()
    filled(steady).close()
    assert troubled.to_bytes() == steady.to_bytes()


def test_with_partial_layers_and_values_may_be_missing_but_not_all():
    round = filled(orme.Estimator(epsilon=0), range(3), partial=True)
    round.add("some", {"bias": np.array([np.nan, 0, 0, 0])}, 4)
    with pytest.raises(orme.NoDataError, match="no usable value"):
        round.add("none", {"bias": np.full(4, np.nan), "count": np.array(1)})
    total = sum((1 + i) * update_of(i)["bias"] for i in range(3))
    assert np.allclose(round.close()["bias"], total / [6, 10, 10, 10])


def test_one_network_may_serve_every_client_and_its_mask_is_no_fault():
    network = torch.nn.Linear(3, 2).to(torch.bfloat16)
    network.register_buffer("mask", torch.full((2, 2), -torch.inf).triu(1))
    round = orme.Estimator(epsilon=0).begin_round(network.state_dict())
    for client in range(3):
        torch.nn.init.constant_(network.weight, client)
        round.add(client, network.state_dict())
    result = round.close()
    assert torch.equal(result["weight"], torch.ones(2, 3, dtype=torch.bfloat16))
    assert torch.equal(result["mask"], network.mask) and result._metadata == network.state_dict()._metadata


def test_sources_may_be_known_by_position():
    estimator = orme.Estimator(6)
    round = filled(estimator, [4, 0, 2, 1])
    with pytest.raises(orme.ArgumentError, match="from 0 to 5"):
        round.add(6, update_of(6))
    round.remove(1)
    round.close()
    assert estimator.report_counts.tolist() == [1, 0, 1, 0, 1, 0]


def test_a_round_closes_once_even_if_a_warning_is_raised():
    estimator = orme.Estimator()
    round = filled(estimator, [])
    with pytest.raises(orme.NoDataError):
        round.close()
    round.add("only", update_of(1))
    with warnings.catch_warnings(), pytest.raises(orme.FewReportsWarning):
        warnings.simplefilter("error")
        round.close()
    with pytest.raises(orme.ArgumentError, match="has been closed"):
        round.close()
    with pytest.raises(orme.ArgumentError, match="after the round was closed"):
        round.add("late", update_of(2))
    assert estimator.round_count == 1
