"""Whole tables: arrays, and wide and long frames."""

import subprocess
import sys

import numpy as np
import orme
import pandas as pd
import pytest

pytestmark = pytest.mark.filterwarnings("ignore::orme.ValuesCutWarning")
SENSORS = pd.Index([*"hgfedcb", "$^$"], name="sensor")
DAYS = pd.date_range("2024-01-01", periods=30, name="day", tz="Europe/Berlin")
VALUES = np.random.default_rng(1).normal(20, 1, (30, 8)) + ([0] * 7 + [30])
WIDE = pd.DataFrame(VALUES, DAYS, SENSORS)
LONG = WIDE.stack().rename("heat").reset_index()
COLUMNS = {"round": "day", "source": "sensor"}


def test_an_array_gives_what_pushing_its_rounds_gives():
    fit, estimator = orme.fit(VALUES, epsilon=0.2), orme.Estimator(8, epsilon=0.2)
    for index, reports in enumerate(VALUES):
        assert fit.estimate[index] == estimator.push(reports)[0]
        assert fit.standard_error[index] == estimator.standard_error[0]
        assert np.array_equal(fit.round_weights[index], estimator.round_weights)
    assert np.array_equal(fit.trust, estimator.trust) and fit.trust.argmin() == 7
    assert fit.estimator.to_bytes() == estimator.to_bytes()


@pytest.mark.parametrize("data, columns", [
    (WIDE, {}),
    (WIDE.reset_index(), {"round": "day"}),
    (WIDE.reset_index(), {}),
    (WIDE.astype("Float64"), {}),
    (LONG, COLUMNS),
    (LONG.sample(frac=1, random_state=1), COLUMNS),
    (LONG.assign(remark="fine"), {**COLUMNS, "values": "heat"}),
    (LONG.set_index(["day", "sensor"]), COLUMNS),
    (LONG.set_index(["day", "sensor"]).heat, COLUMNS),
    (LONG.rename(columns={"day": "round", "sensor": "source"}), {}),
])
def test_every_form_of_a_frame_gives_the_same_labelled_results(data, columns):
    fit, plain = orme.fit(data, epsilon=0.2, **columns), orme.fit(VALUES, epsilon=0.2)
    assert list(fit.estimate.index) == list(fit.standard_error.index) == list(DAYS)
    np.testing.assert_allclose(fit.estimate, plain.estimate, atol=1e-3)
    np.testing.assert_allclose(fit.trust[SENSORS], plain.trust, atol=1e-3)
    np.testing.assert_allclose(fit.round_weights[SENSORS], plain.round_weights, atol=1e-3)
    assert (fit.report_counts == 30).all() and "least trusted: $^$ 0.0" in repr(fit)


def test_several_values_keep_their_labels():
    long = LONG.assign(damp=-2 * LONG.heat)
    wide = long.pivot(index="day", columns="sensor").swaplevel(axis=1)
    for fit in orme.fit(long, epsilon=0.2, **COLUMNS), orme.fit(wide, epsilon=0.2):
        assert list(fit.estimate.columns) == ["heat", "damp"]
        np.testing.assert_allclose(fit.estimate.damp, -2 * fit.estimate.heat)
        assert fit.trust.idxmin() == "$^$"


def test_weights_follow_their_labels():
    weights = pd.Series(range(1, 9), SENSORS)
    expected = np.average(VALUES, axis=1, weights=weights)
    counted = LONG.assign(count=LONG.sensor.map(weights))
    for fit in (
        orme.fit(VALUES, weights=list(weights), epsilon=0),
        orme.fit(VALUES, weights=np.tile(weights, (30, 1)), epsilon=0),
        orme.fit(WIDE, weights=weights[::-1], epsilon=0),
        orme.fit(LONG, weights=dict(weights), epsilon=0, **COLUMNS),
        orme.fit(counted, weights="count", epsilon=0, **COLUMNS),
        orme.fit(counted, weights=counted["count"], epsilon=0, **COLUMNS),
    ):
        np.testing.assert_allclose(fit.estimate, expected)


def test_empty_rounds_give_nan_and_one_warning():
    gappy = WIDE.copy()
    gappy.iloc[[0, 9]] = np.nan
    with pytest.warns(orme.NoDataWarning, match=r"in 2 of 30 rounds \(first in round 2024-01-01") as caught:
        fit = orme.fit(gappy, epsilon=0.2)
    assert [warning.category for warning in caught].count(orme.NoDataWarning) == 1
    assert list(np.flatnonzero(fit.estimate.isna())) == [0, 9]


@pytest.mark.parametrize("data, columns, cause", [
    (VALUES[0], {}, "rounds x sources"),
    (VALUES * np.nan, {}, "no round"),
    (WIDE.assign(remark="fine"), {}, "column 'remark'.*round="),
    (LONG, {**COLUMNS, "source": "sender"}, "'sender', but the columns"),
    (LONG.assign(remark="fine"), COLUMNS, "'remark'.*values="),
    (pd.concat([LONG, LONG[3:4]]), COLUMNS, "'e' reports twice.*rows 3 and 240"),
    (LONG.assign(n=np.where(LONG.index == 11, -1, 1)), {**COLUMNS, "weights": "n"}, r"row 11 of data.*weight -1"),
])
def test_bad_data_names_its_cause(data, columns, cause):
    with pytest.raises(ValueError, match=cause):
        orme.fit(data, **columns)


def test_a_method_without_trust_still_fits():
    with pytest.warns(orme.GroupsExhaustedWarning):
        fit = orme.fit(VALUES > 20, method="binary")
    assert fit.estimate.shape == (30,) and len(fit.plot().axes) == 1
    with pytest.raises(orme.UnsupportedError):
        fit.trust


def test_the_plot_shows_the_estimate_and_keeps_names_as_text(tmp_path):
    fit = orme.fit(WIDE, epsilon=0.2)
    figure = fit.plot()
    figure.savefig(tmp_path / "fit.png")  # as a formula, the name would fail here
    assert np.array_equal(figure.axes[0].lines[0].get_ydata(), fit.estimate)
    assert figure.axes[1].get_yticklabels()[0].get_text() == r"\$^\$"


def test_only_numpy_is_needed():
    program = (
        "import sys; sys.modules.update(pandas=None, matplotlib=None, torch=None); import orme, numpy;"
        "print(orme.fit([[2, 2, 2]]).estimate, orme.Estimator(3).aggregate([[[2.0]]] * 3)[0])"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "[2.] [2.]"
