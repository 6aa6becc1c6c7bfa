"""Whatever has labels is matched by them, and whatever is masked is not reported."""

import pickle

import numpy as np
import orme
import pandas as pd
import pytest

pytestmark = pytest.mark.filterwarnings("ignore::orme.FewReportsWarning")
FORWARD = pd.Series({"celsius": 20, "humidity": 50})
BACKWARD = FORWARD[::-1]


@pytest.mark.parametrize("reports", [
    {"a": FORWARD, "b": BACKWARD},
    [FORWARD, BACKWARD],
    (FORWARD, None, BACKWARD),
    {"a": dict(FORWARD), "b": dict(BACKWARD)},
    {"a": FORWARD, "b": dict(BACKWARD), "c": FORWARD[1:]},
    [FORWARD.astype("Int64"), BACKWARD.astype("Float64")],
])
def test_the_values_of_reports_are_matched_by_label(reports):
    estimator = orme.Estimator(None if isinstance(reports, dict) else len(reports))
    assert estimator.push(reports).tolist() == [20, 50]
    assert estimator.coordinates == ["celsius", "humidity"]


def test_reports_that_are_frames_are_matched_on_both_axes():
    frame = pd.DataFrame([[1, 2], [3, 4]], ["x", "y"], ["p", "q"])
    assert orme.Estimator().push({"a": frame, "b": frame.iloc[::-1, ::-1]}).tolist() == [[1, 2], [3, 4]]


def test_the_rows_of_a_table_are_matched_by_label():
    rounds = [[FORWARD, BACKWARD], [FORWARD + 1, BACKWARD + 1]]
    assert orme.fit(rounds).estimate.tolist() == orme.review(rounds).estimate.tolist() == [[20, 50], [21, 51]]


def test_arrays_of_xarray_are_matched_by_their_coordinates():
    xarray = pytest.importorskip("xarray", reason="xarray is not installed, so its arrays were not tried")
    assert orme.Estimator(2).push([FORWARD.to_xarray(), BACKWARD.to_xarray()]).tolist() == [20, 50]
    table = xarray.DataArray([[1, 2]] * 3, {"sensor": list("abc"), "time": [20, 10]})
    assert list(orme.review(table).estimate.items()) == [(10, 2), (20, 1)]


def test_slices_of_one_long_frame_are_matched_by_position():
    column = pd.Series([20, 50, 20, 50])
    assert orme.Estimator(2).push([column[:2], column[2:]]).tolist() == [20, 50]


@pytest.mark.parametrize("reports", [
    [FORWARD, BACKWARD, [20, 50]],
    [pd.Series([1, 2, 3], list("aab")), pd.Series([1, 2, 3], list("baa"))],
])
def test_labels_that_cannot_be_matched_are_refused(reports):
    with pytest.raises(orme.ArgumentError, match="cannot be matched"):
        orme.Estimator(len(reports)).push(reports)


def biased_rounds():
    random, offsets = np.random.default_rng(1), np.outer(np.linspace(-1, 1, 6), [1, -2, 3])
    return [pd.DataFrame(offsets + random.normal(0, 0.1, (6, 3)), list("abcdef"), list("xyz")) for _ in range(40)]


@pytest.mark.filterwarnings("ignore::orme.OrmeWarning")
@pytest.mark.parametrize("sources", [None, 6])
@pytest.mark.parametrize("restart", [
    lambda estimator: estimator,
    lambda estimator: orme.Estimator.from_bytes(estimator.to_bytes()),
    lambda estimator: pickle.loads(pickle.dumps(estimator)),
])
def test_what_was_learnt_follows_the_labels_from_round_to_round(sources, restart):
    steady, shuffled = (orme.Estimator(sources, calibrate="offset") for _ in range(2))
    for index, frame in enumerate(biased_rounds()):
        sent = frame.sample(frac=1, random_state=index).sample(frac=1, axis=1, random_state=index) if index else frame
        expected = pd.Series(steady.push(frame), frame.columns)
        shuffled = restart(shuffled)
        np.testing.assert_allclose(shuffled.push(sent), expected[sent.columns], atol=1e-9)
        assert shuffled.coordinates == list(sent.columns)


@pytest.mark.filterwarnings("ignore::orme.ValuesCutWarning", "error::orme.FewReportsWarning")
def test_a_label_keeps_its_offsets_when_others_come_and_go():
    estimator, rounds = orme.Estimator(calibrate="offset"), biased_rounds()
    for frame in rounds[:-2]:
        estimator.push(frame)
    learnt = estimator.source_offsets["f"][2]
    for frame in rounds[-2][["z", "y"]], rounds[-1][["z", "y"]].assign(w=0.0):
        assert estimator.push(frame).shape == (frame.shape[1],) and not estimator.warnings
        assert estimator.source_offsets["f"][0] == pytest.approx(learnt, rel=0.1)


HIDDEN = [np.ma.masked_equal(row, -9999) for row in ([20, -9999], [20, -9999], [20, 50])]


@pytest.mark.parametrize("reports", [HIDDEN, tuple(HIDDEN), [list(row) for row in HIDDEN], [[row] for row in HIDDEN]])
def test_a_masked_value_is_not_reported_at_any_depth(reports):
    assert orme.Estimator(3).push(reports).ravel().tolist() == [20, 50]
    assert orme.Estimator().push(dict(zip("abc", reports))).ravel().tolist() == [20, 50]
    assert orme.fit([reports]).estimate.ravel().tolist() == [20, 50]
    assert orme.review([reports]).estimate.ravel().tolist() == [20, 50]


def test_rounds_that_are_masked_arrays_keep_their_masks():
    rounds = [np.ma.masked_equal([level, -9999, -9999], -9999) for level in (1, 2)]
    assert orme.fit(rounds).estimate.tolist() == [1, 2]
