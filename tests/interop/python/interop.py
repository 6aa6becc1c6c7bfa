"""The Python program of the cross-language test. ../README.md states the protocol."""

from __future__ import annotations

import locale
import math
import struct
import sys
import warnings
from collections.abc import Iterable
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
WARNINGS = "EPSILON_EXCEEDED", "FEW_REPORTS", "EMPTY_COORDINATE", "INVALID_VALUE", "GROUPS_EXHAUSTED", "VALUES_CUT"


def say(title: str, values: Iterable[float] | dict[str, float]) -> None:
    numbers = values.values() if isinstance(values, dict) else values
    print(title, *("nan" if math.isnan(number) else struct.pack(">d", number).hex() for number in numbers))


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
            say("estimate", estimator.push(reports))
        else:
            order = [s for s in ((5 * i + t) % SOURCES for i in range(SOURCES)) if (s + t) % 7 != 0]
            named = {f"{STEMS[s % 4]}-{s}": reports[s] for s in order}
            say("estimate", estimator.push(named, [1 + s % 3 for s in order]))
        say("error", estimator.standard_error)
        print("warnings", sum(1 << WARNINGS.index(name) for name in estimator.warnings))
    print("case", case, estimator.round_count)
    say("trust", estimator.trust)
    say("weights", estimator.round_weights)
    if estimator.names is not None:
        print("names", *estimator.names)
    return estimator


def main(command: str, *folders: str) -> None:
    locale.setlocale(locale.LC_ALL, "")
    warnings.simplefilter("ignore", orme.OrmeWarning)
    print("locale", locale.str(0.5))
    for folder in folders:
        for case, options in CASES.items():
            path = Path(folder, case + ".orme")
            if command == "start":
                run(case, orme.Estimator(**options), range(10)).save(path)
            else:
                run(case, orme.Estimator.load(path), range(10, 20))


if __name__ == "__main__":
    main(*sys.argv[1:])
