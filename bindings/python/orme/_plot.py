"""A fit, in pictures."""

from __future__ import annotations

from typing import Any

import numpy as np

from ._arrays import Array
from ._errors import ArgumentError
from ._frames import without_arrow
from ._order import in_words

# More than these cannot be told apart in one panel.
_MOST_LINES = 6
MOST_SOURCES = 30
_MOST_TICKS = 6
_LONGEST_LABEL = 24


def draw(rounds: Any, estimates: Array, errors: Array, labels: Any, chosen: Any, trust: list[tuple[str, float]]) -> Any:
    """`rounds` and the coordinates' `labels` may be None. `trust` starts with the least, and may be empty."""
    columns = _columns(list(range(estimates.shape[1]) if labels is None else labels), chosen)
    figure = new_figure(11 if trust else 7, 4.5)
    grid = figure.add_gridspec(1, 3)
    axes = figure.add_subplot(grid[0, :2] if trust else grid[0, :])
    at = draw_rounds(axes, rounds, len(estimates))
    lines = []
    for column in columns.values():
        middle, reach = estimates[:, column], 2 * errors[:, column]
        lines += axes.plot(at, middle, marker=".", markersize=3, linewidth=1.2)
        axes.fill_between(at, middle - reach, middle + reach, color=lines[-1].get_color(), alpha=0.25, linewidth=0)
    names = [literal(label) for label in columns]
    axes.set_title("Estimate, and two standard errors")
    axes.set_ylabel(names[0] if labels is not None and len(names) == 1 else "Estimate")
    if len(names) > 1:
        axes.legend(lines, [" " + name for name in names])  # a legend drops a label that starts with an underscore
    if trust:
        _draw_trust(figure.add_subplot(grid[0, 2]), trust)
    return figure


def new_figure(width: float, height: float) -> Any:
    try:
        from matplotlib import pyplot
    except ImportError as error:
        raise ImportError("plot() needs matplotlib: pip install matplotlib") from error
    return pyplot.figure(figsize=(width, height), constrained_layout=True)


def literal(label: Any) -> str:
    """Text that matplotlib does not take for a formula."""
    text = str(label)
    return (text if len(text) <= _LONGEST_LABEL else text[:_LONGEST_LABEL - 3] + "...").replace("$", r"\$")


def _columns(labels: list[Any], chosen: Any) -> dict[Any, int]:
    if chosen is None:
        chosen = labels[:_MOST_LINES]
    chosen = [chosen] if isinstance(chosen, (str, int)) else list(chosen)
    if not chosen:
        raise ArgumentError("coordinates is empty")
    for label in chosen:
        if label not in labels:
            raise ArgumentError(f"the fit has no coordinate {label!r}")
    return {label: labels.index(label) for label in chosen}


def draw_rounds(axes: Any, rounds: Any, count: int) -> Array:
    """Labels the axis of rounds, and returns their places on it."""
    from matplotlib import dates

    axes.set_xlabel("Round" if rounds is None or rounds.name is None else literal(rounds.name))
    if rounds is None:
        return np.arange(count)
    rounds = without_arrow(rounds)
    if rounds.dtype.kind in "iuf":
        return np.asarray(rounds, np.float64)
    if rounds.dtype.kind == "M":
        locator = dates.AutoDateLocator(tz=rounds.tz)
        axes.xaxis.set_major_locator(locator)
        axes.xaxis.set_major_formatter(dates.ConciseDateFormatter(locator, tz=rounds.tz))
        return np.asarray(dates.date2num(rounds.values))
    ticks = np.unique(np.linspace(0, count - 1, _MOST_TICKS).round().astype(int))
    axes.set_xticks(ticks)
    axes.set_xticklabels([literal(label) for label in in_words(rounds[ticks])])
    return np.arange(count)


def _draw_trust(axes: Any, trust: list[tuple[str, float]]) -> None:
    shown = trust[:MOST_SOURCES]
    axes.plot([value for _, value in shown], range(len(shown)), "o", markersize=5)
    axes.set_yticks(range(len(shown)))
    axes.set_yticklabels([literal(label) for label, _ in shown], fontsize=8)
    axes.set(xlim=(-0.05, 1.05), ylim=(len(shown) - 0.5, -0.5), xlabel="Trust")
    axes.set_title("Sources" if len(shown) == len(trust) else f"Least trusted {len(shown)} of {len(trust)}")
    axes.grid(axis="y", linestyle=":")
