"""Trains a network across 20 clients, four of them hostile, with each rule under each attack.

It prints test accuracy and loss, and plots accuracy. Under the backdoor, the test images bear its trigger. It needs
orme, torch, scikit-learn and matplotlib.
"""

from __future__ import annotations

import argparse
import sys
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
import orme
import torch
from matplotlib.figure import Figure
from numpy.typing import NDArray

import rules
from attacks import ATTACKS
from training import CLIENTS, HOSTILE, Trial, train

MOMENTUM = 0.9
CLIPPING_RADIUS = 0.1  # the best of 0.03, 0.1, 0.3 and 1, on a seed that the tables do not use
LAST_ROUNDS = 10  # a table's entry is the mean over these

# How to make each rule, and the momentum of its clients.
RULES: dict[str, tuple[Callable[[], rules.Rule], float]] = {
    "mean": (lambda: rules.trimmed_mean(0), 0),
    "median": (lambda: rules.trimmed_mean((CLIENTS - 1) // 2), 0),
    "trimmed mean": (lambda: rules.trimmed_mean(HOSTILE), 0),
    "multi-Krum": (lambda: rules.multi_krum(CLIENTS, HOSTILE), 0),
    "centred clipping, momentum": (lambda: rules.centred_clipping(CLIPPING_RADIUS), MOMENTUM),
    "orme, adaptive": (lambda: rules.with_orme(CLIENTS, HOSTILE, "adaptive"), 0),
    "orme, diverse": (lambda: rules.with_orme(CLIENTS, HOSTILE, "diverse"), 0),
}


def print_table(title: str, entries: NDArray[Any], form: str) -> None:
    print(f"\n| {title} | {' | '.join(ATTACKS)} |\n| ---{' | ---:' * len(ATTACKS)} |")
    for rule, row in zip(RULES, entries):
        print(f"| {rule} | {' | '.join(format(entry, form) for entry in row)} |")


def plot(accuracy: NDArray[Any], path: str) -> None:
    """`accuracy` is rules x attacks x rounds."""
    figure = Figure(figsize=(13, 10), constrained_layout=True)
    *panels, legend = figure.subplots(3, 3, sharey=True).flat
    for panel, attack, curves in zip(panels, ATTACKS, accuracy.swapaxes(0, 1)):
        for rule, curve in zip(RULES, curves):
            panel.plot(np.arange(len(curve)) + 1, curve, label=rule, linewidth=2 if rule.startswith("orme") else 1)
        panel.set(title=attack, xlabel="Round", ylabel="Test accuracy, %", ylim=(0, 100))
    legend.legend(*panels[0].get_legend_handles_labels(), loc="center")
    legend.axis("off")
    figure.savefig(path, dpi=80)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.ArgumentDefaultsHelpFormatter)
    parser.add_argument("--rounds", type=int, default=150, help="of each training")
    parser.add_argument("--seeds", type=int, default=1, help="the number of trainings to average")
    parser.add_argument("--concentration", type=float, default=1, help="of the clients' labels; less is more skewed")
    parser.add_argument("--plot", default="federated.png", help="where the plot goes")
    given = parser.parse_args()
    if not all(number > 0 for number in (given.rounds, given.seeds, given.concentration)):
        parser.error("--rounds, --seeds and --concentration must be above 0")
    torch.set_num_threads(1)  # the network is too small to gain from more
    warnings.simplefilter("ignore", orme.OrmeWarning)  # the tables say how each rule fared

    trials = [Trial(seed, given.rounds, given.concentration) for seed in range(1, given.seeds + 1)]
    runs = []
    for name, (make, momentum) in RULES.items():
        print(f"Training with {name}", file=sys.stderr)
        runs.append([[train(make(), momentum, attack, trial) for trial in trials] for attack in ATTACKS.values()])
    accuracy, loss = np.moveaxis(np.array(runs), -1, 0)  # each is rules x attacks x seeds x rounds

    by_seed = 100 * accuracy[..., -LAST_ROUNDS:].mean(axis=3)
    print_table("Test accuracy, %", by_seed.mean(axis=2), ".1f")
    if given.seeds > 1:
        print_table("Its range over the seeds", np.ptp(by_seed, axis=2), ".1f")
    print_table("Test loss", loss[..., -LAST_ROUNDS:].mean(axis=(2, 3)), ".2f")
    plot(100 * accuracy.mean(axis=2), given.plot)
    print(f"\nThe plot is in {given.plot}.")


if __name__ == "__main__":
    main()
