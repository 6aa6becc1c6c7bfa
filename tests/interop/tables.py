"""Writes the tables of the cross-language test, which README.md describes. Usage: tables.py FOLDER"""

from __future__ import annotations

import datetime
import math
import random
import sys
from collections.abc import Callable, Iterable
from pathlib import Path

STEMS = "roof", "Müller", "東京", "🌡"
NAMES = [f"{STEMS[source % 4]}-{source}" for source in range(10)]
ROUNDS = 120
FEED_START = 1_740_787_200  # 1 March 2025
LABELS: dict[str, Callable[[int], str]] = {
    "numbered": lambda t: str(3 * t + 1),  # as text, these would sort otherwise
    "dated": lambda t: str(datetime.date(2025, 3, 1) + datetime.timedelta(t)),
    "text": lambda t: f"clip-{STEMS[t % 4]}-{t}",
}


def values_of(t: int, source: int, chance: random.Random) -> str:
    """One source reads high from round 40 on, and another sticks from round 50 to round 79."""
    heat = 20 + 3 * math.sin(t / 9) + chance.gauss(0, 0.2) + 4 * (source == 1 and t >= 40)
    damp = 85 if source == 3 and 50 <= t < 80 else 50 + 8 * math.cos(t / 13) + chance.gauss(0, 1)
    return ",".join("" if chance.random() < 0.02 else str(round(64 * value) / 64) for value in (heat, damp))


def write(path: Path, header: str, lines: Iterable[str]) -> None:
    path.write_bytes("".join(line + "\n" for line in (header, *lines)).encode())


def write_reviews(folder: Path) -> None:
    chance = random.Random(1)
    reports = [(t, name, values_of(t, s, chance)) for t in range(ROUNDS) for s, name in enumerate(NAMES)]
    reports = chance.sample(reports, len(reports) * 19 // 20)
    for kind, label in LABELS.items():
        write(folder / f"{kind}.csv", "round,source,heat,damp", (f"{label(t)},{n},{v}" for t, n, v in reports))


def write_readings(folder: Path) -> None:
    """One source falls silent. The cut comes in the middle of a round, and of two faults."""
    chance = random.Random(2)
    lines = [
        f"{key},{name},{FEED_START + 60 * t + 5 * s},{values_of(t, s, chance)}"
        for t in range(ROUNDS)
        for s, name in enumerate(NAMES)
        for key in ("hall", "Küche")
        if not (key == "hall" and s == 6 and t >= 70)
    ]
    lines = [line for line in lines if not line.endswith(",,")]
    cut = 2 * len(NAMES) * 60 + 7
    write(folder / "first.csv", "key,source,time,heat,damp", lines[:cut])
    write(folder / "second.csv", "key,source,time,heat,damp", lines[cut:])


if __name__ == "__main__":
    write_reviews(Path(sys.argv[1]))
    write_readings(Path(sys.argv[1]))
