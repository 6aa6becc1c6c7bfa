"""Federated rounds of lists of arrays and of state dicts."""

import pickle
import tracemalloc
from collections import OrderedDict

import numpy as np
import orme
import pytest
import torch

pytestmark = pytest.mark.filterwarnings("ignore::orme.ValuesCutWarning")
SHAPES = {"weight": (6, 11), "scale": (), "empty": (0, 3), "bias": (7,)}


def updates_of(seed=1, dtype=np.float32, clients=8):
    random = np.random.default_rng(seed)
    return {
        f"c{i}": {key: np.array(random.normal(size=shape), dtype) for key, shape in SHAPES.items()}
        for i in range(clients)
    }


def flat(update):
    return np.concatenate([np.ravel(layer) for layer in update.values()])


def network():
    return torch.nn.Sequential(torch.nn.Linear(5, 8), torch.nn.BatchNorm1d(8))


@pytest.mark.parametrize("dtype", [np.float16, np.float32, np.float64])
def test_it_equals_a_push_of_the_joined_layers(dtype):
    layered, joined = orme.Estimator(), orme.Estimator()
    for seed in range(3):
        updates = updates_of(seed, dtype)
        weights = {name: 1 + i % 3 for i, name in enumerate(updates)}
        result = layered.aggregate(updates, weights)
        expected = joined.push({name: flat(update) for name, update in updates.items()}, weights)
        assert {key: (layer.shape, layer.dtype) for key, layer in result.items()} == {
            key: (shape, dtype) for key, shape in SHAPES.items()
        }
        assert np.array_equal(flat(result), expected.astype(np.float32 if dtype == np.float16 else dtype).astype(dtype))
    assert layered.trust == joined.trust


@pytest.mark.parametrize("container", [list, tuple])
def test_a_list_gives_a_list(container):
    updates = updates_of()
    result = orme.Estimator(8).aggregate([container(update.values()) for update in updates.values()])
    assert type(result) is container
    assert np.array_equal(flat(dict(enumerate(result))), flat(orme.Estimator().aggregate(updates)))


@pytest.mark.parametrize("dtype", [torch.float16, torch.bfloat16, torch.float32, torch.float64])
def test_state_dicts_give_one_that_loads(dtype):
    torch.manual_seed(1)
    updates = {i: network().to(dtype).state_dict() for i in range(6)}
    result = orme.Estimator(epsilon=0).aggregate(updates)
    assert type(result) is OrderedDict and list(result) == list(updates[0])
    for key, layer in result.items():
        assert layer.dtype == updates[0][key].dtype
        mean = torch.stack([update[key].double() for update in updates.values()]).mean(dim=0)
        assert torch.allclose(layer.double(), mean, rtol=0.01, atol=1e-6)
    network().to(dtype).load_state_dict(result)


def test_integers_keep_their_type_and_play_no_part_in_trust():
    counting, plain = orme.Estimator(), orme.Estimator()
    for seed in range(10):
        updates = updates_of(seed)
        plain.aggregate(updates)
        for i, update in enumerate(updates.values()):
            update["count"] = np.array(20 * 2**55 if i == 0 else 2**55 + i)
            update["mask"] = np.array([True, i == 0])
        result = counting.aggregate(updates)
    assert result["count"].dtype == np.int64 and result["count"] == 2**55 + 4
    assert result["mask"].dtype == bool and result["mask"].tolist() == [True, False]
    assert counting.trust == plain.trust and counting.trust["c0"] > 0.8


def test_a_layer_left_out_is_missing_and_keys_may_come_in_any_order():
    updates, blanked = updates_of(), updates_of()
    del updates["c0"]["weight"]
    updates["c1"]["bias"] = updates["c2"] = None
    updates["c3"] = dict(reversed(updates["c3"].items()))
    updates["c4"] = {}
    blanked["c0"]["weight"][:] = blanked["c1"]["bias"][:] = np.nan
    blanked["c2"] = blanked["c4"] = None
    assert np.array_equal(flat(orme.Estimator().aggregate(updates)), flat(orme.Estimator().aggregate(blanked)))


def test_a_layer_that_no_one_sends_is_left_out_without_a_warning():
    estimator, updates = orme.Estimator(), updates_of()
    estimator.aggregate(updates)
    for update in updates.values():
        del update["weight"]
    result = estimator.aggregate(updates)
    assert list(result) == ["scale", "empty", "bias"] and np.isfinite(flat(result)).all()


def test_a_layer_that_few_send_is_named_in_a_warning():
    updates = updates_of()
    updates["c5"]["extra"] = np.ones(3, np.float32)
    with pytest.warns(orme.FewReportsWarning, match="layer 'extra'"):
        orme.Estimator().aggregate(updates)


def test_clients_may_differ_in_type_library_and_layout():
    updates, mixed = updates_of(dtype=np.float16), updates_of(dtype=np.float16)
    mixed["c0"] = {key: torch.tensor(layer).float() for key, layer in mixed["c0"].items()}
    mixed["c1"]["weight"] = np.asfortranarray(mixed["c1"]["weight"])
    mixed["c2"]["weight"].flags.writeable = False
    mixed["c3"]["weight"] = torch.tensor(mixed["c3"]["weight"].T.copy()).T
    result = flat(orme.Estimator().aggregate(mixed))
    assert result.dtype == np.float16 and np.array_equal(result, flat(orme.Estimator().aggregate(updates)))


def test_layers_are_not_copied():
    updates = [[np.ones(5000, np.float16) for _ in range(4)] for _ in range(100)]
    tracemalloc.start()
    orme.Estimator(100).aggregate(updates)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1_000_000  # a copy takes four times that


@pytest.mark.parametrize("first_round", [True, False])
@pytest.mark.parametrize("layer, error, cause", [
    (np.zeros((11, 6), np.float32), orme.ShapeError, r"has shape \(11, 6\), but must have \(6, 11\)"),
    (np.zeros((6, 11), np.int64), orme.ArgumentError, "holds int64"),
    (torch.zeros((6, 11), dtype=torch.complex64), orme.ArgumentError, "holds torch.complex64"),
    (torch.zeros((6, 11), device="meta"), orme.ArgumentError, "is a tensor whose values cannot be read"),
    ("weights", orme.ArgumentError, "holds text"),
])
def test_a_wrong_layer_names_the_client_and_the_layer_and_changes_nothing(first_round, layer, error, cause):
    estimator, updates = orme.Estimator(), updates_of()
    if not first_round:
        estimator.aggregate(updates)
    before = estimator.to_bytes()
    updates["c0"]["weight"] = layer
    with pytest.raises(error, match="layer 'weight' of client 'c0' " + cause) as caught:
        estimator.aggregate(updates)
    assert (caught.value.source, caught.value.layer) == ("c0", "weight")
    assert estimator.to_bytes() == before


def test_a_failure_in_the_library_changes_nothing():
    estimator = orme.Estimator()
    before = estimator.to_bytes()
    with pytest.raises(orme.ArgumentError, match="weight -1"):
        estimator.aggregate(updates_of(), [-1] * 8)
    assert estimator.to_bytes() == before


def test_a_short_list_is_refused():
    updates = {name: list(update.values()) for name, update in updates_of().items()}
    updates["c0"].pop(0)
    with pytest.raises(orme.ShapeError, match="client 'c0' has 3 layers.*put None"):
        orme.Estimator().aggregate(updates)


def test_layers_keep_their_places_through_a_save():
    estimator = orme.Estimator()
    estimator.note = "mine"
    estimator.aggregate(updates_of())
    twins = pickle.loads(pickle.dumps(estimator)), orme.Estimator.from_bytes(estimator.to_bytes())
    estimator.aggregate(updates_of(2))
    for twin in twins:
        twin.aggregate({name: dict(reversed(update.items())) for name, update in updates_of(2).items()})
        assert twin.to_bytes() == estimator.to_bytes() and twin.note == "mine"


def test_a_lazily_negated_tensor_keeps_its_sign():
    layer = torch.tensor([1 + 2j]).conj().imag
    assert orme.Estimator().aggregate({name: {"layer": layer} for name in "abc"})["layer"].item() == -2


def masked_states(method):
    torch.manual_seed(1)
    updates = {i: network().state_dict() for i in range(7)}
    for update in updates.values():
        update["mask"] = torch.full((4, 4), -torch.inf).triu(1)
    return orme.Estimator(method=method), updates


@pytest.mark.parametrize("method", ["adaptive", "diverse"])
def test_a_shared_mask_and_the_metadata_are_kept_without_a_warning(method):
    estimator, updates = masked_states(method)
    updates[0]._metadata = {"1": {"version": 1}}
    updates[0]["mask"][0, 1] = 5.0  # the only finite value there
    result = estimator.aggregate(updates)
    assert torch.equal(result["mask"], updates[1]["mask"])
    assert result._metadata == updates[1]._metadata and result._metadata is not updates[1]._metadata


def test_an_infinity_that_few_send_is_still_invalid_beside_a_mask():
    estimator, updates = masked_states("diverse")
    updates[0]["mask"][1, 0] = torch.inf
    with pytest.warns(orme.InvalidValueWarning):
        result = estimator.aggregate(updates)
    assert torch.equal(result["mask"], updates[1]["mask"])


def test_clients_with_unlike_data_earn_a_warning_that_names_diverse():
    random = np.random.default_rng(1)
    # Each client has large values in a tenth of the places, as if it alone held some class.
    sizes = np.where(np.arange(2000) % 10 == np.arange(10)[:, None], 100, 1)
    estimator = orme.Estimator()
    with pytest.warns(orme.UnlikeSourcesWarning, match="diverse"):
        for _ in range(3):
            estimator.aggregate({i: [size * random.normal(size=2000)] for i, size in enumerate(sizes)})


@pytest.mark.parametrize("options", [{}, {"method": "diverse"}, {"calibrate": "offset"}])
def test_a_state_dict_passes_through_a_safe_torch_load_and_goes_on(options, tmp_path):
    estimator = orme.Estimator(**options)
    estimator.aggregate(updates_of())
    torch.save({"orme": estimator.state_dict()}, tmp_path / "checkpoint.pt")
    resumed = orme.Estimator(3, epsilon=0.4)
    resumed.load_state_dict(torch.load(tmp_path / "checkpoint.pt", weights_only=True)["orme"])
    assert resumed.trust == estimator.trust and resumed.round_weights == estimator.round_weights
    assert estimator.estimate.size == 74
    with pytest.raises(orme.NoDataError, match="dropped"):
        resumed.estimate
    estimator.aggregate(updates_of(2))
    resumed.aggregate({name: dict(reversed(update.items())) for name, update in updates_of(2).items()})
    assert resumed.to_bytes() == estimator.to_bytes()


def test_under_diverse_a_state_dict_does_not_grow_with_the_model():
    sizes = []
    for length in (100_000, 1000):
        estimator = orme.Estimator(method="diverse")
        estimator.aggregate({i: [np.random.default_rng(i).normal(size=length)] for i in range(10)})
        sizes.append(len(pickle.dumps(estimator.state_dict())))
    assert sizes[0] <= sizes[1] + 4 < 2000  # the layer's length has more digits


@pytest.mark.parametrize("state", [{}, None, {"orme_state": "?"}, {"orme_state": "AAAA"}])
def test_a_bad_state_dict_changes_nothing(state):
    estimator = orme.Estimator()
    estimator.aggregate(updates_of())
    before = estimator.to_bytes()
    with pytest.raises(orme.StateFormatError):
        estimator.load_state_dict(state)
    assert estimator.to_bytes() == before
