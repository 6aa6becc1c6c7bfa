"""The review of a whole table."""

import datetime
import pickle
import subprocess
import sys

import numpy as np
import orme
import pandas as pd
import pytest

DAYS = pd.date_range("2025-03-01", periods=120, name="day")
SENSORS = pd.Index([*"hgfedcb", "$^$"], name="sensor")
TRUTH = 20 + 3 * np.sin(np.arange(120) / 9)
SOUND = TRUTH[:, None] + np.random.default_rng(1).normal(0, 0.2, (120, 8))
BROKEN = np.zeros((120, 8), bool)
BROKEN[80:, 7] = True
VALUES = SOUND + 6 * BROKEN
WIDE = pd.DataFrame(VALUES, DAYS, SENSORS)
LONG = WIDE.melt(ignore_index=False, value_name="heat").reset_index()
SHUFFLED = LONG.sample(frac=1, random_state=1)


def test_it_says_who_is_faulty_how_and_since_when():
    review = orme.review(WIDE)
    assert review.suspects == ["$^$"] and review.ordered
    worst = review.sources.iloc[0]
    assert (worst.name, worst.kind, worst["first"], worst["last"]) == ("$^$", "offset", DAYS[80], DAYS[-1])
    assert worst["size"] == pytest.approx(6, abs=0.2) and "2025-05-20" in worst.sentence
    assert review.sources.suspect.tolist() == [True] + [False] * 7 and review.sources["first"][1:].isna().all()
    assert review.episodes[["source", "first", "last", "reports"]].values.tolist() == [["$^$", DAYS[80], DAYS[-1], 40]]
    assert "$^$" in str(review) and worst.sentence in str(review)
    assert np.abs(review.estimate - TRUTH).max() < 0.3 and 0.04 < review.standard_error.mean() < 0.12


def test_an_array_gives_arrays_and_is_counted_from_zero():
    review, labelled = orme.review(VALUES), orme.review(WIDE)
    for name in "estimate", "standard_error", "score", "offset", "gain", "noise", "lag", "faulty_share", "weight":
        assert type(getattr(review, name)) is np.ndarray
        np.testing.assert_array_equal(getattr(review, name), getattr(labelled, name))
    assert review.suspects == [7] and review.sources["first"][7] == 80 and "80" in review.sources.sentence[7]
    assert np.array_equal(review.faulty, BROKEN) and np.array_equal(np.isnan(review.cleaned), BROKEN)
    assert orme.review(np.dstack([SOUND, VALUES])).faulty.sum(axis=(0, 1)).tolist() == [0, 40]


@pytest.mark.parametrize("data, roles", [
    (WIDE[::-1], {}),
    (WIDE.reset_index(), {}),
    (WIDE.astype("Float64"), {}),
    (WIDE.T, {}),
    (WIDE.T.rename_axis(columns=None).reset_index(), {"source": "sensor"}),
    (SHUFFLED, {}),
    (SHUFFLED.reset_index(), {}),
    (SHUFFLED.assign(timestamp=SHUFFLED.index, latitude=52.5), {"round": "day"}),
    (SHUFFLED.astype({"sensor": "category"}), {}),
    (SHUFFLED.assign(remark="fine"), {"values": "heat"}),
    (SHUFFLED.set_index(["day", "sensor"]).heat, {}),
    (SHUFFLED.set_index("day"), {}),
    (SHUFFLED.set_axis(["x", "y", "z"], axis=1), {}),
    (LONG.pivot(index="day", columns="sensor"), {}),
])
def test_every_form_of_a_frame_gives_the_same_review_and_marks_its_own_cells(data, roles):
    before = data.copy()
    review, plain = orme.review(data, **roles), orme.review(VALUES)
    assert list(review.estimate.index) == list(DAYS) and review.suspects == ["$^$"]
    np.testing.assert_allclose(np.ravel(review.estimate), plain.estimate, atol=1e-6)
    assert review.faulty.index.equals(data.index) and review.faulty.values.sum() == 40
    assert sorted(pd.DataFrame(data).values[review.cleaned.isna().values]) == sorted(VALUES[BROKEN])
    assert data.equals(before)


def test_several_values_keep_their_labels():
    long = SHUFFLED.assign(damp=SHUFFLED.heat, heat=SOUND.T.ravel()[SHUFFLED.index])
    wide = long.pivot(index="day", columns="sensor").drop(columns=[("heat", "b")])
    for data in long, wide.sample(frac=1, axis=1, random_state=1):
        review = orme.review(data)
        assert set(review.estimate.columns) == set(review.offset.columns) == {"heat", "damp"}
        assert review.sources.coordinate["$^$"] == "damp" and review.episodes.coordinate.tolist() == ["damp"]
        assert review.faulty["damp"].values.sum() == 40 and not review.faulty["heat"].values.any()
    assert review.faulty["damp", "$^$"].sum() == 40 and np.isnan(review.offset.heat["b"])


@pytest.mark.parametrize("rising", [
    [2, 10, 100],
    ["2", "10", "1e2"],
    ["-1", "1.1", "1.10"],
    ["2025-3-9", "2025-03-10", "2025-03-10 09:30"],
    ["2025-03-01T10:00+02:00", "2025-03-01T09:00Z", "2025-03-01T05:00-05:00"],
    ["9:05", "10:00", "10:00:01"],
    ["2024-W52", "2025-W2", "2025-W10"],
    [datetime.date(2025, 3, day) for day in (1, 2, 3)],
    [datetime.time(hour) for hour in (1, 2, 3)],
    pd.to_timedelta([1, 2, 3], "s"),
    pd.period_range("2025-01", periods=3, freq="M"),
    pd.Categorical(["low", "mid", "high"], ["low", "mid", "high"], ordered=True),
    pd.Categorical([2, 10, 100], [100, 10, 2]),
])
def test_numbers_dates_and_times_are_sorted(rising):
    order = np.repeat([2, 0, 1], 3)
    review = orme.review(pd.DataFrame({"round": pd.Series(rising)[order], "source": list("abc") * 3, "x": order}))
    assert list(review.estimate.index) == list(rising) and review.estimate.tolist() == [0, 1, 2] and review.ordered


@pytest.mark.parametrize("labels", [["r2", "r10", "r1"], ["3", "1", "x"], ["2025-03-02", "2025-13-45", "2025-03-01"]])
def test_other_labels_keep_their_order_and_are_taken_for_items(labels):
    data = pd.DataFrame({"round": np.repeat(labels, 3), "source": list("abc") * 3, "x": 1})
    review = orme.review(data)
    assert list(review.estimate.index) == labels and not review.ordered and review.episodes.empty
    assert "give ordered=True" in str(review) and "give ordered" not in str(orme.review(data, ordered=True))
    assert orme.review(data, ordered=True).ordered


def test_the_summary_says_how_the_data_was_read():
    assert str(orme.review(LONG)).endswith("Took rounds from 'day'; sources from 'sensor'; values from 'heat'.")
    assert str(orme.review(VALUES)).endswith("give ordered=False.")


def test_weights_follow_their_labels():
    weights = pd.Series([1, 1, 1, 2, 2, 2, 0, 1], SENSORS)
    expected = orme.review(VALUES, weights=list(weights)).estimate
    assert np.abs(expected - orme.review(VALUES).estimate).max() > 0.01
    counted = SHUFFLED.assign(n=SHUFFLED.sensor.map(weights))
    for review in (
        orme.review(WIDE, weights=weights[::-1]),
        orme.review(WIDE[::-1], weights=WIDE * 0 + weights),
        orme.review(SHUFFLED, weights=dict(weights)),
        orme.review(counted, weights="n"),
        orme.review(counted, weights=counted.n.sort_index()),
    ):
        np.testing.assert_allclose(review.estimate, expected, atol=1e-6)


def test_options_have_names_and_angles_have_labels():
    assert orme.review(WIDE, tolerance=7).suspects == []
    assert orme.review(pd.concat([LONG, LONG]), duplicates="mean").suspects == ["$^$"]
    review = orme.review(LONG.assign(wind=(SOUND.T.ravel() - 20) % 360), angles="wind", signed_angles=True, epsilon=0.2)
    assert np.abs(review.estimate.wind - (TRUTH - 20)).max() < 0.3
    assert {"angles": [1], "turn": 360, "epsilon": 0.2}.items() <= review.options.items()


SITES = pd.concat([SHUFFLED.assign(site="north"), LONG.assign(site="south", heat=SOUND.T.ravel() + 9)[:-120]])


def test_each_group_is_reviewed_as_if_it_were_alone():
    reviews = orme.review(SITES, by="site")
    assert list(reviews) == ["north", "south"] and reviews.suspects == [("north", "$^$")]
    for site, rows in SITES.groupby("site"):
        alone = orme.review(rows.drop(columns="site"))
        pd.testing.assert_series_equal(reviews.estimate[site], alone.estimate, check_freq=False)
        pd.testing.assert_frame_equal(reviews[site].sources, alone.sources)
        pd.testing.assert_series_equal(reviews[site].faulty, alone.faulty)
    assert reviews.sources.index[0] == ("north", "$^$") and reviews.sources.index.names == ["site", "sensor"]
    assert list(reviews.episodes.index) == ["north"] and reviews.standard_error.shape == (240,)
    assert sorted(SITES[reviews.faulty].heat) == sorted(VALUES[BROKEN]) and reviews.cleaned.heat.isna().sum() == 40
    assert "1 of 2 groups" in str(reviews) and reviews["north"].sources.sentence["$^$"] in str(reviews)


def test_groups_may_be_of_wide_frames_and_of_several_columns():
    data = pd.concat({("a", 1): WIDE, ("a", 2): WIDE * 0 + SOUND, ("b", 1): WIDE * np.nan}, names=["site", "floor"])
    with pytest.warns(orme.NoDataWarning, match=r"1 of 3 groups \(first in \('b', 1\)"):
        reviews = orme.review(data, by=["site", "floor"])
    assert reviews.suspects == [(("a", 1), "$^$")] and reviews.faulty.values.sum() == 40
    assert reviews.estimate.index.names == ["site", "floor", "day"]


@pytest.mark.parametrize("data, roles, cause", [
    (VALUES[0], {}, "rounds x sources"),
    (VALUES * np.nan, {}, "no value"),
    (VALUES, {"by": "site"}, "not a frame"),
    (pd.concat([LONG, LONG[3:4]]), {}, "'h' reports twice in round 2025-03-04.*rows 3 and 960.*duplicates="),
    (pd.concat([SITES, SITES[-1:]]), {"by": "site"}, "in group 'south'.*rows 1799 and 1800"),
    (LONG.assign(day=LONG.day.mask(LONG.index == 5)), {}, "'day' is empty in row 5"),
    (LONG.assign(sensor=LONG.sensor.mask(LONG.index == 6)), {}, "'sensor' is empty in row 6"),
    (WIDE.set_axis(DAYS.where(DAYS != DAYS[7])), {}, "index is empty in row 7"),
    (SITES, {}, "'site' holds 'north'.*by="),
    (LONG.assign(day=LONG.day + pd.to_timedelta(LONG.index, "s")), {}, "960 of 960 reports are alone.*floor"),
    (WIDE.T.rename_axis(columns="wine"), {}, "source='sensor' if each row"),
    (LONG.assign(n=np.where(LONG.index == 11, -1, 1)), {"weights": "n"}, "weight -1.*row 11 of data"),
    (LONG, {"angles": "wind"}, "angles names 'wind'"),
    (LONG, {"window": 5}, "does not use the option window"),
])
def test_bad_data_names_its_cause(data, roles, cause):
    with pytest.raises(ValueError, match=cause):
        orme.review(data, **roles)


def test_a_review_pickles_and_shares_nothing_with_its_data():
    data = SITES.copy()
    reviews = orme.review(data, by="site")
    data["heat"] = 0.0
    twin = pickle.loads(pickle.dumps(reviews))
    assert str(twin) == str(reviews) and twin.cleaned.heat.min() > 10


def test_the_plot_shows_the_suspect_its_episode_and_the_scores(tmp_path):
    review = orme.review(WIDE)
    figure = review.plot()
    figure.savefig(tmp_path / "review.png")  # as a formula, the name would fail here
    reports, episodes, scores = figure.axes
    assert np.array_equal(reports.lines[0].get_ydata(), review.estimate)
    assert np.array_equal(reports.lines[2].get_ydata(), VALUES[BROKEN])
    assert episodes.get_yticklabels()[0].get_text() == scores.get_yticklabels()[0].get_text() == r"\$^\$"
    items = orme.review(VALUES, ordered=False)
    assert np.array_equal(items.plot(sources=[0]).axes[0].lines[1].get_xdata(), items.estimate)
    with pytest.raises(orme.ArgumentError, match="no source 'z'"):
        review.plot(sources="z")


def test_an_array_needs_only_numpy():
    program = (
        "import sys; sys.modules.update(pandas=None, matplotlib=None); import orme;"
        "review = orme.review([[2, 2, 2]] * 2); print(review.estimate, review.suspects, review.faulty.any(), review)"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True).startswith("[2. 2.] [] False ")
