"""A feed of timed readings."""

import copy
import pickle
import threading
from datetime import datetime, timedelta, timezone

import numpy as np
import orme
import pandas as pd
import pytest

START, MINUTE = datetime(2025, 3, 1, tzinfo=timezone.utc), timedelta(minutes=1)
NAMES = list("abcdefgh")


def readings():
    """In the hall, b is damp from minute 60 to 79, and h falls silent at minute 100."""
    random = np.random.default_rng(1)
    return pd.DataFrame(
        (key, name, START + t * MINUTE, random.normal(20, 0.2), random.normal(50 + 30 * is_damp, 1))
        for t in range(140)
        for key in ("hall", "Küche")
        for name in NAMES
        for is_damp in [(key, name) == ("hall", "b") and 60 <= t < 80]
        if (key, name) != ("hall", "h") or t < 100
    ).set_axis(["key", "source", "time", "heat", "damp"], axis=1)


LOG = readings()


def results(feed):
    feed.flush()
    return feed.take_rounds(), feed.take_alerts()


def fed(log=LOG):
    feed = orme.Feed(["heat", "damp"], every=MINUTE, epsilon=0.2)
    assert feed.add_frame(log) == []
    return feed


def test_readings_become_rounds_and_alerts():
    feed = fed()
    rounds, alerts = results(feed)
    hall = [closed for closed in rounds if closed.key == "hall"]
    assert [closed.time for closed in hall] == [START + t * MINUTE for t in range(140)]
    assert all(abs(closed.estimate["damp"] - 50) < 2 and 0 < closed.standard_error["heat"] < 0.3 for closed in hall)
    assert (hall[0].reports, hall[-1].reports) == (8, 7)
    assert [(alert.key, alert.source, alert.event, alert.coordinate) for alert in alerts] == [
        ("hall", "b", "raised", "damp"), ("hall", "b", "cleared", "damp"), ("hall", "h", "raised", None)
    ]
    assert alerts[0].since == START + 60 * MINUTE and alerts[0].size == pytest.approx(30, abs=3)
    assert alerts[2].kind == "silent" and f"raised: hall b (damp) {alerts[0].sentence}" in str(alerts[0])
    states = {state.source: state for state in feed.sources("hall")}
    assert states["h"].silent and states["h"].last_time == START + 99 * MINUTE and states["a"].reports == 140
    assert len(feed.sources()) == 16 and results(feed) == ([], [])


def test_one_by_one_equals_a_frame_and_labels_come_in_any_order():
    feed = orme.Feed(["heat", "damp"], every=60, epsilon=0.2)
    for row in LOG.itertuples():
        values = [(row.heat, row.damp), {"damp": row.damp, "heat": row.heat}][row.Index % 2]
        feed.add(row.source, row.time, values, key=row.key)
    assert feed.to_bytes() == fed().to_bytes() == fed(LOG[LOG.columns[::-1]].assign(remark="fine")).to_bytes()


@pytest.mark.parametrize("time", [
    START + timedelta(milliseconds=1500),
    (START + timedelta(milliseconds=1500)).astimezone(timezone(timedelta(hours=5.5))),
    pd.Timestamp("2025-03-01 09:00:01.5", tz="Asia/Tokyo"),
    np.datetime64("2025-03-01T00:00:01.500"),
    START.timestamp() + 1.5,
])
@pytest.mark.parametrize("every", [0.5, timedelta(seconds=0.5), pd.Timedelta("500ms"), np.timedelta64(500, "ms")])
def test_every_kind_of_time_means_the_same(time, every):
    feed = orme.Feed(every=every)
    feed.add(7, time, 2)
    (closed,), _ = results(feed)
    assert (closed.key, closed.time, closed.estimate) == ("", START + timedelta(seconds=1.5), 2.0)
    assert "FEW_REPORTS" in closed.warnings and feed.options["every"] == timedelta(seconds=0.5)


def test_the_options_of_time_go_in_and_come_back():
    given = {"every": MINUTE, "hold": 2 * MINUTE, "late": 0 * MINUTE, "silence": 5 * MINUTE, "expire": 60 * MINUTE}
    given.update(origin=START + MINUTE / 2, duplicates="last", max_keys=3, max_sources=9, tolerance=0.5)
    assert given.items() <= orme.Feed(2, **given).options.items()
    assert orme.Feed(["speed", "wind"], every=1, angles="wind").options["angles"] == [1]


def test_advancing_closes_rounds_and_a_late_reading_is_refused():
    feed = orme.Feed(2, every=MINUTE, late=0)
    for name in NAMES:
        feed.add(name, START, [1, None])
    assert feed.take_rounds() == []
    feed.advance(START + MINUTE)
    assert feed.queued_rounds == 1 and "1 rounds" in repr(feed)
    np.testing.assert_array_equal(feed.take_rounds()[0].estimate, [1, np.nan])
    with pytest.raises(orme.TimeError) as caught:
        feed.add("a", START, [1, 2])
    assert caught.value.source == "a"


@pytest.mark.parametrize("call, cause", [
    (lambda feed: feed.add("a", datetime(2025, 3, 1), [1, 2]), "no time zone"),
    (lambda feed: feed.add("a", START.timestamp() * 1000, [1, 2]), "seconds since 1970"),
    (lambda feed: feed.add("a", np.datetime64("9999-01-01"), [1, 2]), "centuries"),
    (lambda feed: feed.add("a", pd.NaT, [1, 2]), "NaT"),
    (lambda feed: feed.add("a", START, [1, 2, 3]), "3"),
    (lambda feed: feed.add("a", START, {"wind": 1}), "'wind', but this feed's values are"),
    (lambda feed: feed.add("a", START, [1, 2], weight=-1), "weight"),
    (lambda feed: feed.add("a", START, [1, 2], key=None), "key's name"),
    (lambda feed: feed.add_frame(LOG.assign(time=LOG.time.dt.tz_localize(None))), "tz_localize"),
    (lambda feed: feed.add_frame(LOG.astype({"time": str})), "to_datetime"),
    (lambda feed: feed.add_frame(LOG.drop(columns="damp")), "no column 'damp'"),
    (lambda feed: feed.add_frame(LOG, source="sensor"), "'sensor', but the columns"),
    (lambda _: orme.Feed(every="1m"), "timedelta"),
    (lambda _: orme.Feed(every=-MINUTE), "every is datetime.timedelta"),
    (lambda _: orme.Feed(["a", "a"], every=1), "labels that differ"),
])
def test_bad_input_names_its_cause_and_changes_nothing(call, cause):
    feed = fed(LOG[:20])
    before = feed.to_bytes()
    with pytest.raises(ValueError, match=cause):
        call(feed)
    assert feed.to_bytes() == before


def test_a_bad_row_is_refused_alone():
    good = LOG[:160]
    bad = pd.concat([good[-1:].assign(source=None), good[:1], good[-1:].assign(time=good.time.shift(160))])
    feed = fed(good[:0])
    with pytest.warns(orme.RefusedReadingWarning, match="3 of 163 .* row 150: its source is missing"):
        refusals = feed.add_frame(pd.concat([good[:150], bad, good[150:]]))
    assert [(refusal.row, refusal.cause) for refusal in refusals] == [(150, "invalid"), (151, "late"), (152, "invalid")]
    assert results(feed) == results(fed(good))


def through_a_file(feed, folder):
    feed.save(folder / "feed.orme")
    return orme.Feed.load(folder / "feed.orme")


@pytest.mark.parametrize("twin_of", [
    lambda feed, _: copy.deepcopy(feed),
    lambda feed, _: feed.copy(),
    lambda feed, _: pickle.loads(pickle.dumps(feed)),
    lambda feed, _: orme.Feed.from_bytes(feed.to_bytes()),
    through_a_file,
])
def test_a_twin_goes_on_as_if_the_feed_had_never_stopped(twin_of, tmp_path):
    with fed(LOG[:1003]) as feed:
        feed.note = "offset 1003"
        twin = twin_of(feed, tmp_path)
    twin.add_frame(LOG[1003:])
    assert twin.note == "offset 1003" and repr(results(twin)) == repr(results(fed()))
    with pytest.raises(ValueError, match="feed is closed"):
        feed.flush()


def test_a_source_or_a_key_can_be_forgotten():
    feed = fed(LOG[:160])
    feed.forget("hall", "a")
    assert [state.source for state in feed.sources("hall")] == NAMES[1:]
    feed.forget("hall")
    assert feed.key_count == 1


def test_threads_may_share_a_feed_and_each_round_is_taken_once():
    feed, taken = orme.Feed(every=1), []

    def work(key):
        for second in range(50):
            for name in "abc":
                feed.add(name, second, second, key=key)
            taken.extend(feed.take_rounds())

    threads = [threading.Thread(target=work, args=[key]) for key in "xyz"]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    taken += results(feed)[0]
    assert sorted((closed.key, closed.estimate) for closed in taken) == [(key, t) for key in "xyz" for t in range(50)]
