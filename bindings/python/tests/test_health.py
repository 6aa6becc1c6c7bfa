"""An estimator's verdicts on its sources, and its reasons for an estimate."""

import pickle

import numpy as np
import orme
import pandas as pd
import pytest

pytestmark = pytest.mark.filterwarnings("ignore::orme.ValuesCutWarning")
NAMES = list("abcdefgh")
ROUNDS = np.random.default_rng(1).normal(20, 0.2, (110, 8, 2))
ROUNDS[60:80, 1, 1] += 10


@pytest.mark.parametrize("named", [True, False])
def test_a_fault_raises_one_alert_and_its_repair_clears_it(named):
    estimator, events = orme.Estimator(None if named else 8, health=True), []
    source, coordinate = ("b", "damp") if named else (1, 1)
    for index, reports in enumerate(ROUNDS):
        estimator.push(pd.DataFrame(reports, NAMES, ["heat", "damp"]) if named else reports)
        events += estimator.events
        if index == 70:
            estimator = pickle.loads(pickle.dumps(estimator))
            assert estimator.faulty[source] and sum(estimator.faulty.values() if named else estimator.faulty) == 1
    assert [event[:4] for event in events] == [("raised", source, coordinate, 60), ("cleared", source, coordinate, 60)]
    assert events[0].size == pytest.approx(10, abs=1) and events[0].sentence and not estimator.faulty[source]


@pytest.mark.parametrize("result, option", [
    ("faulty", "health"), ("events", "health"), ("cut_values", "explain"), ("safeguard_shift", "explain")
])
def test_without_the_option_the_error_names_it(result, option):
    estimator = orme.Estimator(8)
    estimator.push(ROUNDS[0])
    with pytest.raises(orme.UnsupportedError, match=option):
        getattr(estimator, result)


def test_it_says_which_values_were_cut():
    estimator, frame = orme.Estimator(explain=True), pd.DataFrame(ROUNDS[0], NAMES, ["heat", "damp"], copy=True)
    estimator.push(frame)
    frame.loc["c", "damp"] = 900
    estimator.push(frame[["damp", "heat"]])
    assert [cut for cut in estimator.cut_values if cut.share < 0.5] == [orme.CutValue("c", "damp", 900, 0)]
    assert estimator.safeguard_shift.tolist() == [0, 0]


def test_two_camps_are_named():
    estimator = orme.Estimator()
    with pytest.warns(orme.OrmeWarning) as caught:
        estimator.push({"a": 1, "b": 1001, "c": 3, "d": 1003})
    (warning,) = [each for each in caught if each.category is orme.TwoCampsWarning]
    assert "'a', 'c' near 2; 'b', 'd' near 1002" in str(warning.message)
    assert estimator.camps == [orme.Camp(["a", "c"], 0, 2), orme.Camp(["b", "d"], 0, 1002)]


def test_angles_are_averaged_around_the_circle():
    assert orme.Estimator(4, angles=0, signed_angles=True).push([358, 359, 1, 2]) == pytest.approx(0, abs=1e-9)
    log = pd.DataFrame({"round": 1, "source": list("abcd"), "speed": 5, "wind": [359, 0, 2, 3]})
    assert orme.fit(log, angles="wind").estimate.values.tolist() == [[5, pytest.approx(1)]]


def test_every_warning_of_the_library_has_a_class_of_its_own():
    for name in orme._errors._WARNING_NAMES.values():
        kind = getattr(orme, name.title().replace("_", "") + "Warning")
        assert type(orme._errors.warning_for(name)) is kind
