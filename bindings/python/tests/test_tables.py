"""How `fit` and `review` tell a frame's rounds, sources and values apart: in pandas, polars and Arrow."""

import datetime
import sys

import numpy as np
import orme
import pandas as pd
import pytest

pytestmark = pytest.mark.filterwarnings("ignore::orme.OrmeWarning", "ignore:.*[iI]nterchange")
NAMES = list("abcdef")
LEVELS = np.arange(12) * 3.0 + 20
VALUES = LEVELS[:, None] + np.random.default_rng(1).normal(0, 0.1, (12, 6))
TIMES = pd.date_range("2025-06-01", periods=12, tz="Asia/Tokyo")
STEPS = np.arange(12) * 60 + 1000
PLAIN = pd.DataFrame(VALUES, columns=NAMES)
LOG = pd.DataFrame({"t": np.repeat(STEPS, 6), "sensor": NAMES * 12, "value": VALUES.ravel()})
BOTH = LOG.rename(columns={"value": "heat"}).assign(damp=-LOG.value)
jobs = pytest.mark.parametrize("job", [orme.fit, orme.review])


def sources_of(result):
    return list((result.trust if isinstance(result, orme.Fit) else result.score).index)


def assert_read_well(result, rounds=STEPS, sources=NAMES):
    assert list(result.estimate.index) == list(rounds) and sources_of(result) == list(sources)
    np.testing.assert_allclose(np.asarray(result.estimate).reshape(12, -1)[:, 0], LEVELS, atol=0.2)


@jobs
@pytest.mark.parametrize("data, roles", [
    (LOG.pivot(index="t", columns="sensor"), {}),
    (LOG.pivot(index="t", columns="sensor").swaplevel(axis=1), {}),
    (LOG.pivot(index="t", columns="sensor").reset_index(), {}),
    (LOG.pivot(index="t", columns="sensor").rename_axis(columns=[None, None]), {}),
    (LOG.pivot(index="t", columns="sensor", values="value"), {}),
    (LOG.pivot(index="sensor", columns="t", values="value"), {}),
    (LOG.set_index(["t", "sensor"]).unstack(), {}),
    (BOTH.pivot(index="t", columns="sensor"), {}),
    (BOTH.pivot(index="t", columns="sensor"), {"values": "heat"}),
    (BOTH.pivot(index="t", columns="sensor").rename_axis(columns=[None, "fridge"]), {}),
    (BOTH.pivot(index="t", columns="sensor").rename_axis(columns=["quantity", None]), {}),
    (BOTH.assign(wind=1.0).rename(columns={"sensor": "fridge"}).pivot(index="t", columns="fridge"), {"source": 1}),
])
def test_a_pivoted_frame_is_read_by_the_names_of_its_levels(job, data, roles):
    assert_read_well(job(data, **roles))


@jobs
def test_levels_whose_names_do_not_tell_are_asked_for(job):
    data = BOTH.assign(wind=1.0).rename(columns={"sensor": "fridge"}).pivot(index="t", columns="fridge")
    with pytest.raises(orme.ArgumentError, match="source='fridge' if .* source=0 if"):
        job(data)
    assert_read_well(job(data, source="fridge"))


@jobs
@pytest.mark.parametrize("label", ["time", "t", "Time (s)", "timestamp_ms", "Year", "elapsed_s", "Unnamed: 0", "x"])
@pytest.mark.parametrize("place", [0, 6])
def test_a_numeric_column_of_times_labels_the_rounds(job, label, place):
    data = PLAIN.copy()
    data.insert(place, label, STEPS)
    assert_read_well(job(data))


@jobs
def test_a_counter_beside_the_times_is_no_source(job):
    assert_read_well(job(PLAIN.assign(time=STEPS).reset_index()))
    assert_read_well(job(PLAIN.assign(when=TIMES)), TIMES)


@jobs
def test_a_source_that_is_exact_on_a_steady_rise_is_no_clock(job):
    assert_read_well(job(PLAIN.assign(a=LEVELS)), range(12))


@jobs
def test_a_source_may_be_called_t_or_second(job):
    names = ["first", "second", "third", "s", "t", "u"]
    order = [3, 0, 5, 1, 2, 4, *range(6, 12)]
    assert sources_of(job(pd.DataFrame(VALUES[order], columns=names))) == names


@jobs
@pytest.mark.parametrize("data, cause", [
    (PLAIN.assign(day=STEPS // 100, hour=STEPS), r"\['day', 'hour'\] could label the rounds"),
    (PLAIN.set_axis(TIMES).assign(time=STEPS), "'time' seems to label rounds"),
    (LOG.rename(columns={"t": "batch"}), "none of rounds"),
    (LOG.assign(sensor=[1, 2, 3, 4, 5, 6] * 12).set_axis(list("xyz"), axis=1), "'x' and 'y' seem to number"),
    (PLAIN.T.rename_axis("name").reset_index(), "source='name' if each row"),
    (PLAIN.assign(a=["n/a", *PLAIN.a[1:].astype(str)]), "'a' holds 'n/a'"),
    (LOG.assign(device="x"), r"\['sensor', 'device'\] could name the sources"),
])
def test_roles_that_no_rule_decides_are_asked_for(job, data, cause):
    with pytest.raises(orme.ArgumentError, match=cause):
        job(data)


@jobs
def test_several_columns_may_label_the_rounds(job):
    days, hours = STEPS // 200, STEPS % 200
    assert_read_well(job(PLAIN.assign(day=days, hour=hours), round=["day", "hour"]), zip(days, hours))
    long = LOG.assign(day=LOG.t // 200, hour=LOG.t % 200).drop(columns="t")
    assert_read_well(job(long, round=["day", "hour"]), zip(days, hours))


@jobs
def test_numbered_sources_are_not_taken_for_values(job):
    data = LOG.assign(sensor=[11, 12, 13, 14, 15, 16] * 12).rename(columns={"sensor": "sensor_id"})
    assert_read_well(job(data), sources=range(11, 17))


class Interchanged:
    """A frame of some other library, which offers only the dataframe interchange."""

    def __init__(self, frame):
        self._frame = frame

    def __dataframe__(self, *arguments, **keywords):
        return self._frame.__dataframe__(*arguments, **keywords)


class Streamed:
    """Likewise with Arrow's stream."""

    def __init__(self, table):
        self._table = table

    def __arrow_c_stream__(self, requested_schema=None):
        return self._table.__arrow_c_stream__(requested_schema)


def needs(module):
    return pytest.importorskip(module, reason=f"{module} is not installed, so its own frames were not tried")


def in_arrow(frame):
    return needs("pyarrow").Table.from_pandas(frame, preserve_index=False)


def in_polars(frame):
    return needs("polars").DataFrame({label: column.tolist() for label, column in frame.items()})


@pytest.fixture(params=["interchange", "arrow", "batch", "stream", "arrow-backed", "polars", "lazy", "polars alone"])
def foreign(request, monkeypatch):
    def without_pyarrow(frame):
        converted = in_polars(frame)
        monkeypatch.setattr(orme._frames, "_pyarrow", lambda: None)
        return converted

    return {
        "interchange": Interchanged,
        "arrow": in_arrow,
        "batch": lambda frame: in_arrow(frame).to_batches()[0],
        "stream": lambda frame: Streamed(in_arrow(frame)),
        "arrow-backed": lambda frame: in_arrow(frame).to_pandas(types_mapper=pd.ArrowDtype),
        "polars": in_polars,
        "lazy": lambda frame: in_polars(frame).lazy(),
        "polars alone": without_pyarrow,
    }[request.param]


@jobs
def test_frames_of_other_libraries_are_read_as_those_of_pandas(job, foreign):
    numbered = LOG.assign(sensor=[11, 12, 13, 14, 15, 16] * 12)
    assert_read_well(job(foreign(LOG)))
    assert_read_well(job(foreign(numbered)), sources=range(11, 17))
    assert_read_well(job(foreign(PLAIN.assign(time=STEPS))))
    assert_read_well(job(foreign(LOG.assign(n=2)), weights="n"))


def test_a_round_and_readings_may_come_from_other_libraries(foreign):
    estimator = orme.Estimator()
    estimate = estimator.push(foreign(BOTH[:6].drop(columns="t")))
    assert estimator.names == NAMES and estimator.coordinates == ["heat", "damp"]
    np.testing.assert_allclose(estimate, [20, -20], atol=0.2)
    feed = orme.Feed(every=60, origin=1000)
    assert feed.add_frame(foreign(LOG), time="t", source="sensor") == []
    feed.flush()
    np.testing.assert_allclose([closed.estimate for closed in feed.take_rounds()], LEVELS, atol=0.2)


@jobs
def test_their_times_are_plotted_as_times(job, foreign):
    from matplotlib import dates, pyplot

    times = TIMES.tz_localize(None) if foreign is Interchanged else TIMES  # old pandas drops a zone on the way
    result = job(foreign(PLAIN.assign(when=times)))
    assert_read_well(result, times)
    figure = result.plot()
    np.testing.assert_allclose(figure.axes[0].lines[0].get_xdata(), dates.date2num(times.to_pydatetime()))
    pyplot.close(figure)


def test_nulls_and_dates_of_arrow_and_polars():
    days = [datetime.date(2025, 3, day) for day in (2, 2, 2, 2, 1, 1, 1)]
    columns = {"day": days, "lab": list("abcdabc"), "count": [5, None, 5, 5, 7, 7, 7]}
    for data in needs("pyarrow").table(columns), needs("polars").DataFrame(columns):
        estimate = orme.review(data).estimate
        assert estimate.tolist() == [7, 5] and list(estimate.index.day) == [1, 2]


def test_a_stream_without_pyarrow_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    with pytest.raises(ImportError, match="pip install pyarrow"):
        orme.review(Streamed(None))
