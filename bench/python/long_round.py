"""The round of ../bindings/long_round.c, from Python. Usage: long_round.py C_PROGRAM TURNS"""

from __future__ import annotations

import subprocess
import sys
import time
import warnings
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import orme
import torch
from numpy.typing import NDArray

SOURCES, LIARS, DIM, ROUNDS, LAYERS = 64, 6, 1 << 20, 20, 100
MODULUS = 2147483647


def reports_of_c() -> NDArray[np.float32]:
    states = np.array([48271], np.uint64)
    while len(states) < SOURCES * DIM:
        states = np.concatenate([states, states * states[-1] % np.uint64(MODULUS)])
    reports: NDArray[np.float32] = states.astype(np.float32).reshape(SOURCES, DIM) / np.float32(MODULUS)
    reports[:LIARS] += 1
    return reports


def best_time(method: Callable[..., Any], reports: Any) -> float:
    """In milliseconds."""
    estimator, times = orme.Estimator(None if isinstance(reports, dict) else SOURCES), []
    for _ in range(ROUNDS):
        start = time.perf_counter()
        method(estimator, reports)
        times.append(time.perf_counter() - start)
    return 1000 * min(times)


def main(c_program: str, turns: str) -> None:
    warnings.simplefilter("ignore", orme.OrmeWarning)
    reports = reports_of_c()
    lists = {f"client-{i}": [part.copy() for part in np.array_split(row, LAYERS)] for i, row in enumerate(reports)}
    dicts = {name: {f"layer.{i}": torch.tensor(part) for i, part in enumerate(parts)} for name, parts in lists.items()}
    push, aggregate = partial(best_time, orme.Estimator.push), partial(best_time, orme.Estimator.aggregate)
    # Each row's timer, the row that it is held against, and its limit.
    rows: dict[str, tuple[Callable[[], float], str, float]] = {
        "C": (lambda: float(subprocess.check_output([c_program]).split()[1]), "C", 1),
        "push": (partial(push, reports), "C", 1.1),
        "aggregate, lists of arrays": (partial(aggregate, lists), "C", 1.25),
        "aggregate, state dicts": (partial(aggregate, dicts), "C", 1.25),
        "push, float16": (partial(push, reports.astype(np.float16)), "push", 1),
        "push, bfloat16": (partial(push, torch.from_numpy(reports).bfloat16()), "push", 1),
    }
    # They take turns, so that a busy spell on the machine cannot fall on one alone.
    times = np.min([[timer() for timer, _, _ in rows.values()] for _ in range(int(turns))], axis=0)
    best, failed = dict(zip(rows, times)), False
    for name, (_, base, limit) in rows.items():
        ratio = best[name] / best[base]
        print(f"{name:27} {best[name]:7.1f} ms  {ratio:.2f} times {base}{f', over {limit}' if ratio > limit else ''}")
        failed |= ratio > limit
    sys.exit(int(failed))


if __name__ == "__main__":
    main(*sys.argv[1:])
