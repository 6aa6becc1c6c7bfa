"""The Python program of the cross-language test. ../README.md states the protocol."""

from __future__ import annotations

import csv
import itertools
import locale
import math
import struct
import sys
import warnings
from collections.abc import Iterable
from datetime import datetime, timedelta, timezone
from pathlib import Path
from typing import Any

import orme

SOURCES = 12
CASES: dict[str, dict[str, Any]] = {
    "panel": {"sources": SOURCES, "epsilon": 0.2, "window": 16},
    "filter": {"sources": SOURCES, "method": "filter", "epsilon": 0.2, "scale": 0.3},
    "named": {"epsilon": 0.25, "minimum": -0.25},
}
STEMS = "roof", "Müller", "東京", "🌡"
WARNINGS = (
    "EPSILON_EXCEEDED FEW_REPORTS EMPTY_COORDINATE INVALID_VALUE GROUPS_EXHAUSTED VALUES_CUT TWO_CAMPS UNLIKE_SOURCES"
).split()
VALUES = ["heat", "damp"]


def bits(values: Iterable[float]) -> list[str]:
    return ["nan" if math.isnan(number) else struct.pack(">d", number).hex() for number in values]


def show(title: str, values: Iterable[float] | dict[str, float]) -> None:
    print(title, *bits(values.values() if isinstance(values, dict) else values))


def reports_of(t: int) -> list[list[float]]:
    x = 20231 + 7919 * t

    def draw() -> float:
        nonlocal x
        x = 48271 * x % 2147483647
        return x / 2147483647

    def value(s: int, j: int) -> float:
        u, v = draw(), draw()
        return math.nan if v < 0.05 else (u - 0.5) + (t + j + 3 * (s < 2))

    return [[value(s, j) for j in range(2 + t % 3)] for s in range(SOURCES)]


def run(case: str, estimator: orme.Estimator, rounds: range) -> orme.Estimator:
    for t in rounds:
        reports = reports_of(t)
        if estimator.names is None:
            show("estimate", estimator.push(reports))
        else:
            order = [s for s in ((5 * i + t) % SOURCES for i in range(SOURCES)) if (s + t) % 7 != 0]
            named = {f"{STEMS[s % 4]}-{s}": reports[s] for s in order}
            show("estimate", estimator.push(named, [1 + s % 3 for s in order]))
        show("error", estimator.standard_error)
        print("warnings", sum(1 << WARNINGS.index(name) for name in estimator.warnings))
    print("case", case, estimator.round_count)
    show("trust", estimator.trust)
    show("weights", estimator.round_weights)
    if estimator.names is not None:
        print("names", *estimator.names)
    return estimator


def review(tables: str, kind: str) -> None:
    import pandas

    data = pandas.read_csv(Path(tables, kind + ".csv"), parse_dates=["round"] if kind == "dated" else False)
    result = orme.review(data)

    def label(round: Any) -> Any:
        return round.date() if kind == "dated" else round

    print("review", kind, str(result.ordered).lower())
    for round, *figures in pandas.concat([result.estimate, result.standard_error], axis=1).itertuples():
        print("round", label(round), *bits(figures))
    for name, score in result.sources.score.items():
        print("source", name, *bits([score]))
    for row in result.sources.loc[result.suspects].itertuples():
        print("suspect", row.Index, row.kind, row.sentence)
    for row in result.episodes.itertuples():
        span = label(row.first), label(row.last)
        print("episode", row.source, row.coordinate, *span, *bits([row.size]), row.kind, row.sentence)
    print("faulty", *data.index[result.faulty.any(axis=1)])


def run_feed(feed: orme.Feed, table: Path, flush: bool) -> orme.Feed:
    with table.open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            time = datetime.fromtimestamp(int(row["time"]), timezone.utc)
            feed.add(row["source"], time, [float(row[name]) if row[name] else None for name in VALUES], key=row["key"])
    if flush:
        feed.flush()
    for closed in feed.take_rounds():
        figures = bits([*closed.estimate, *closed.standard_error])
        print("closed", closed.key, int(closed.time.timestamp()), closed.reports, *figures)
    for alert in feed.take_alerts():
        times = int(alert.time.timestamp()), int(alert.since.timestamp())
        print("alert", alert.key, alert.source, *times, alert.event, alert.kind, alert.sentence)
    return feed


def main(command: str, *folders: str) -> None:
    locale.setlocale(locale.LC_ALL, "")
    warnings.simplefilter("ignore", orme.OrmeWarning)
    print("locale", locale.str(0.5))
    if command == "review":
        for kind in "numbered", "dated", "text":
            review(folders[0], kind)
    elif command == "feed-start":
        feed = orme.Feed(len(VALUES), every=timedelta(minutes=1), epsilon=0.2)
        run_feed(feed, Path(folders[0], "first.csv"), flush=False).save(Path(folders[1], "feed.orme"))
    elif command == "feed-resume":
        for folder in folders[1:]:
            run_feed(orme.Feed.load(Path(folder, "feed.orme")), Path(folders[0], "second.csv"), flush=True)
    else:
        for folder, (case, options) in itertools.product(folders, CASES.items()):
            path = Path(folder, case + ".orme")
            if command == "start":
                run(case, orme.Estimator(**options), range(10)).save(path)
            else:
                run(case, orme.Estimator.load(path), range(10, 20))


if __name__ == "__main__":
    main(*sys.argv[1:])
