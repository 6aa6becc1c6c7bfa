"""Options, copies, saved state and the life of an estimator."""

import copy
import importlib.metadata
import pickle
from pathlib import Path

import numpy as np
import orme
import pytest

pytestmark = pytest.mark.filterwarnings("ignore::orme.ValuesCutWarning")
ROUNDS = np.random.default_rng(1).normal(size=(6, 10, 2, 2))
FIXTURES = Path(__file__).parents[3] / "tests" / "fixtures"


def used():
    estimator = orme.Estimator(10, epsilon=0.2, threads=1)
    estimator.note = "Müller's 🌡"
    for reports in ROUNDS[:-1]:
        estimator.push(reports)
    return estimator


def test_the_wheel_has_the_version_of_its_library():
    assert importlib.metadata.version("orme") == orme.__version__


def test_options_go_in_and_come_back_as_values():
    given = {"method": "gaussian", "epsilon": 0.125, "scale": 1e-9, "label_noise": True, "seed": 2**63 + 1}
    assert given.items() <= orme.Estimator(5, window=None, **given).options.items()
    assert orme.options()["epsilon"].default == orme.Estimator().options["epsilon"] == 0.1
    tail = orme.Estimator(5, method="nonparametric", scale=1, tail={1: 0.5, 3: 0}).options["tail"]
    assert tail == "1:0.5,3:0"


@pytest.mark.parametrize("given, cause", [
    ({"epsilon": 0.6}, "epsilon is 0.6"),
    ({"epsilom": 0.1}, "epsilom"),
    ({"epsilom": None}, "epsilom"),
    ({"epsilon": [0.1]}, "must be a number"),
    ({"sources": 0}, "sources is 0"),
    ({"sources": 2**64 + 3}, "limit"),
    ({"threads": -1}, "threads is -1"),
])
def test_a_bad_option_is_named(given, cause):
    with pytest.raises(ValueError, match=cause):
        orme.Estimator(**given)


def through_a_file(estimator, folder):
    estimator.save(folder / "état.orme")
    return orme.Estimator.load(folder / "état.orme")


@pytest.mark.parametrize("twin_of", [
    lambda estimator, _: copy.copy(estimator),
    lambda estimator, _: copy.deepcopy(estimator),
    lambda estimator, _: pickle.loads(pickle.dumps(estimator)),
    lambda estimator, _: orme.Estimator.from_bytes(estimator.to_bytes()),
    through_a_file,
])
def test_a_twin_is_independent_and_goes_on_alike(twin_of, tmp_path):
    estimator = used()
    twin = twin_of(estimator, tmp_path)
    expected = estimator.push(ROUNDS[-1])
    assert twin.round_count == 5 and twin.note == estimator.note
    assert np.array_equal(twin.push(ROUNDS[-1]), expected) and twin.to_bytes() == estimator.to_bytes()


def test_state_from_the_first_release_loads():
    estimator = orme.Estimator.load(FIXTURES / "v1" / "adaptive.orme")
    assert estimator.options["method"] == "adaptive" and estimator.round_count > 0


def test_failures_are_ordinary_exceptions(tmp_path):
    with pytest.raises(orme.StateFormatError):
        orme.Estimator.from_bytes(used().to_bytes()[:-1])
    with pytest.raises(FileNotFoundError):
        orme.Estimator.load(tmp_path / "none")
    with pytest.raises(OSError, match="none"):
        used().save(tmp_path / "none" / "state")
    with pytest.raises(orme.NoDataError):
        orme.Estimator(3).estimate
    with pytest.raises(orme.UnsupportedError):
        orme.Estimator(3, method="binary").trust


def test_an_error_survives_a_trip_between_processes():
    with pytest.raises(orme.ArgumentError) as caught:
        orme.Estimator().push({"a": 1, "b": 2}, [1, -1])
    error = pickle.loads(pickle.dumps(caught.value))
    assert (type(error), str(error), error.source, error.row) == (orme.ArgumentError, str(caught.value), "b", 1)


def test_use_after_close_raises():
    with used() as estimator:
        assert "5 rounds" in repr(estimator)
    estimator.close()
    assert "closed" in repr(estimator)
    with pytest.raises(ValueError, match="closed"):
        estimator.push(ROUNDS[0])
