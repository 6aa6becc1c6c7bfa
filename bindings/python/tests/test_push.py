"""One round, in every form that `push` takes."""

import os
import sys
import threading
import time
import tracemalloc

import numpy as np
import orme
import pandas as pd
import pytest
import torch

pytestmark = pytest.mark.filterwarnings("ignore::orme.ValuesCutWarning")
NAMES = list("abcdefghi")
ROUND = np.random.default_rng(1).integers(-64, 64, (9, 40)) / 16  # exact in every type


def pushed(reports, *weights, **names):
    estimator = orme.Estimator(None if names or isinstance(reports, (dict, pd.DataFrame)) else len(reports))
    return estimator.push(reports, *weights, **names)


def test_at_epsilon_zero_the_estimate_is_the_weighted_mean():
    weights = np.arange(1, 10)
    estimate = orme.Estimator(9, epsilon=0).push(ROUND, weights)
    np.testing.assert_allclose(estimate, np.average(ROUND, axis=0, weights=weights), atol=1e-12)


def test_a_liar_loses_trust_and_does_not_move_the_estimate():
    estimator, random = orme.Estimator(epsilon=0.2), np.random.default_rng(2)
    for _ in range(30):
        estimate = estimator.push({**dict(zip(NAMES, random.normal(20, 1, 9))), "liar": 90})
    assert estimate.shape == (1,) and abs(estimate[0] - 20) < 1.5
    assert estimator.trust["liar"] < 0.1 < 0.8 < min(estimator.trust[name] for name in NAMES)
    assert sum(estimator.round_weights.values()) == pytest.approx(1)
    assert estimator.report_counts == dict.fromkeys([*NAMES, "liar"], 30)
    assert (estimator.round_count, estimator.source_count, estimator.dim) == (30, 10, 1)
    assert estimator.estimate == estimate and 0.1 < estimator.standard_error[0] < 1


def packed(array):
    records = np.zeros(array.shape, [("flag", "u1"), ("value", "f8")])
    records["value"] = array
    return records["value"]


@pytest.mark.parametrize("form", [
    np.asfortranarray,
    lambda array: array[::-1, ::-1].copy()[::-1, ::-1],
    lambda array: np.repeat(array, 2, axis=1)[:, ::2],
    lambda array: array.astype(">f8"),
    lambda array: np.frombuffer(b"\0" + array.tobytes(), offset=1).reshape(array.shape),
    packed,
    np.ndarray.tolist,
    list,
    lambda array: dict(zip(NAMES, array)),
    lambda array: pd.DataFrame(array, NAMES),
    lambda array: torch.tensor(array, requires_grad=True),
    lambda array: torch.tensor(array.T.copy()).T,
])
def test_every_layout_gives_the_same_bits(form):
    assert np.array_equal(pushed(form(ROUND)), pushed(ROUND))


@pytest.mark.parametrize("reports", [
    ROUND.astype(np.float16),
    np.asfortranarray(ROUND, np.float16),
    torch.tensor(ROUND).bfloat16(),
    list(torch.tensor(ROUND).half()),
])
def test_sixteen_bits_give_the_result_of_float32(reports):
    assert np.array_equal(pushed(reports), pushed(ROUND.astype(np.float32)))


@pytest.mark.parametrize("form", [np.asarray, np.asfortranarray, lambda array: array[::-1, ::2], list])
@pytest.mark.parametrize("dtype", [np.float16, np.float32, np.float64])
def test_floats_are_not_copied(form, dtype):
    reports = form(np.ones((100, 4000), dtype))
    tracemalloc.start()
    pushed(reports)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 200_000  # the least copy takes twice that


def test_the_estimate_has_the_shape_of_a_report():
    assert np.array_equal(pushed(ROUND.reshape(9, 5, 8)), pushed(ROUND).reshape(5, 8))


def test_every_way_to_say_missing_is_the_same():
    expected = pushed([1.0, 2.0, np.nan, 4.0])
    masked = np.ma.array([1, 2, 99, 4], mask=[0, 0, 1, 0])
    for reports in [1, 2, None, 4], masked, list(masked), pd.Series([1, 2, None, 4], dtype="Int64"), [1, 2, pd.NA, 4]:
        assert pushed(reports) == expected
    assert pushed([1, 2, 99, 4], [1, 1, 0, 1]) == expected


def test_weights_and_names_match_by_name_in_any_order():
    weights = dict(zip(NAMES[::-1], range(9, 0, -1)))
    expected = pushed(ROUND, range(1, 10))
    assert np.array_equal(pushed(ROUND, weights, names=NAMES), expected)
    assert np.array_equal(pushed(ROUND, pd.Series(weights), names=NAMES), expected)
    assert np.array_equal(orme.Estimator(9).push(pd.DataFrame(ROUND, NAMES), pd.Series(weights)), expected)
    assert not np.array_equal(pushed(ROUND), expected)


def test_names_may_be_any_text_or_whole_numbers_and_can_be_forgotten():
    estimator = orme.Estimator()
    estimator.push({"東京🌡": 1, 7: 2, np.int64(8): 3, "x": 2})
    estimator.forget(8)
    assert estimator.names == ["東京🌡", "7", "x"]
    assert estimator.report_counts[7] == 1 and 7 in estimator.trust and estimator.trust.get(8) is None


@pytest.mark.parametrize("reports, weights, error, cause, source", [
    ({"a": [1, 2], "b": [1], "c": [1, 2]}, None, orme.ShapeError, "'b' has shape", "b"),
    ({"a": 1, "b": "2", "c": 3}, None, orme.ArgumentError, "text", "b"),
    ({"a": 1, "b": 2j, "c": 3}, None, orme.ArgumentError, "complex", "b"),
    ({"a": 1, "b\0c": 2}, None, orme.ArgumentError, "NUL", "b\0c"),
    ({"a": 1, 2.5: 2}, None, orme.ArgumentError, "name", 2.5),
    ({7: 1, "7": 2}, None, orme.ArgumentError, "twice", "7"),
    ({"a": 1, "b": 2}, [1, -1], orme.ArgumentError, "weight -1", "b"),
    ({"a": 1, "b": 2}, {"a": 1}, orme.ArgumentError, "no entry", "b"),
    ({"a": 1, "b": 2}, [1], orme.ShapeError, "weights", None),
    ({"a": np.nan}, None, orme.NoDataError, "no usable", None),
    ({}, None, orme.NoDataError, "no ", None),
    ([1, 2, 3], None, orme.ArgumentError, r"Estimator\(sources=n\)", None),
])
def test_a_bad_round_names_its_cause_and_changes_nothing(reports, weights, error, cause, source):
    estimator = orme.Estimator()
    estimator.push(ROUND, names=NAMES)
    before = estimator.to_bytes()
    with pytest.raises(error, match=cause) as caught:
        estimator.push(reports, weights)
    assert isinstance(caught.value, ValueError) and caught.value.source == source
    assert estimator.to_bytes() == before


def test_a_warning_points_at_the_caller():
    estimator = orme.Estimator(4)
    with pytest.warns(orme.InvalidValueWarning) as caught:
        estimator.push([1, 2, 3, np.inf])
    assert caught[0].filename == __file__ and estimator.warnings == ("INVALID_VALUE",)


def test_other_threads_run_during_a_push(monkeypatch):
    native, running, seen = orme._native.lib.orme_push_strided, [], threading.Event()

    def watched(*arguments):
        running.append(True)
        status = native(*arguments)
        running.clear()
        return status

    def watch():
        while not seen.wait(0.0005):
            if running:
                seen.set()

    monkeypatch.setattr(orme._native.lib, "orme_push_strided", watched)
    interval, deadline = sys.getswitchinterval(), time.monotonic() + 20
    sys.setswitchinterval(100)  # so that only a released GIL lets the watcher in
    watcher = threading.Thread(target=watch)
    watcher.start()
    while not seen.is_set() and time.monotonic() < deadline:
        pushed(np.ones((9, 100_000)))
    sys.setswitchinterval(interval)
    ran = seen.is_set()
    seen.set()
    watcher.join()
    assert ran


@pytest.mark.parametrize(("setting", "wanted"), [(None, os.cpu_count()), ("3,1", 3), ("many", os.cpu_count())])
def test_the_environment_sets_the_usual_threads_and_pytorch_does_not(monkeypatch, setting, wanted):
    native, given = orme._native.lib.orme_set_threads, []
    monkeypatch.setattr(orme._native.lib, "orme_set_threads", lambda to, n: given.append(n) or native(to, n))
    monkeypatch.delenv("OMP_NUM_THREADS", raising=False)
    if setting:
        monkeypatch.setenv("OMP_NUM_THREADS", setting)
    assert orme.Estimator(5).copy().threads is None
    assert given == [wanted, wanted]


def test_threads_may_share_an_estimator():
    estimator, wrong = orme.Estimator(5), []

    def work(dim):
        wrong.extend(dim for _ in range(100) if estimator.push(np.full((5, dim), dim)).tolist() != [dim] * dim)

    threads = [threading.Thread(target=work, args=[dim]) for dim in (1, 2, 50)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert not wrong and estimator.round_count == 300
