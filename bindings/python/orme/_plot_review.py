"""A review, in pictures."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from ._arrays import Array
from ._errors import ArgumentError
from ._findings import Findings
from ._order import in_words
from ._plot import MOST_SOURCES, draw_rounds, literal, new_figure
from ._reports import Reports

_MOST_DRAWN = 4  # sources against the estimate
_MOST_STRIPES = 12  # sources in the chart of episodes
_FAULTY, _SOUND = "tab:red", "0.45"
_COLOURS = "tab:orange", "tab:blue", "tab:green", "tab:purple", "tab:brown", "tab:cyan"

Names = dict[int, str]  # by the number of the source


def draw(reports: Reports, findings: Findings, coordinate: Any, sources: Sequence[Any] | None) -> Any:
    labels = list(range(reports.values.shape[1]) if reports.coordinates is None else reports.coordinates)
    ranked = findings.sources["source"]
    place = max(findings.sources["coordinate"][0], 0) if coordinate is None else _place(labels, coordinate, "value")
    if sources is None:
        drawn = [source for source in ranked if findings.figures["score"][source, place] > 1][:_MOST_DRAWN]
    else:
        known = list(reports.sources)
        drawn = [_place(known, source, "source") for source in ([sources] if isinstance(sources, str) else sources)]
    names = [literal(name) for name in (in_words(reports.sources) if reports.labelled else reports.sources)]
    unit = literal(labels[place]) if reports.coordinates is not None else "Value"

    has_episodes = len(findings.episodes["source"]) > 0
    figure = new_figure(11, 6.5 if has_episodes else 4.5)
    grid = figure.add_gridspec(3, 3)
    axes = figure.add_subplot(grid[:2, :2] if has_episodes else grid[:, :2])
    if findings.options["ordered"]:
        at = draw_rounds(axes, reports.rounds if reports.labelled else None, len(reports.rounds))
        _draw_estimate(axes, at, findings.estimates[:, place], findings.errors[:, place])
    else:
        at = findings.estimates[:, place]
        axes.plot(*[[np.nanmin(at), np.nanmax(at)]] * 2, color="black", linewidth=1.2, label="estimate")
        axes.set_xlabel("Estimate")
    _draw_reports(axes, at, reports, findings, place, {source: names[source] for source in drawn})
    axes.set(ylabel=unit, title="Sources against the estimate" if drawn else "No source is a suspect on this value")
    if has_episodes:
        _draw_episodes(figure.add_subplot(grid[2, :2], sharex=axes), at, findings, names)
    _draw_scores(figure.add_subplot(grid[:, 2]), findings, names)
    return figure


def _place(labels: list[Any], label: Any, noun: str) -> int:
    if label not in labels:
        raise ArgumentError(f"the review has no {noun} {label!r}")
    return labels.index(label)


def _draw_estimate(axes: Any, at: Array, middle: Array, errors: Array) -> None:
    axes.plot(at, middle, color="black", linewidth=1.2, label="estimate", zorder=3)
    axes.fill_between(at, middle - 2 * errors, middle + 2 * errors, color="black", alpha=0.2, linewidth=0)


def _draw_reports(axes: Any, at: Array, reports: Reports, findings: Findings, place: int, drawn: Names) -> None:
    """A sound value is a dot, and a faulty one a cross."""
    x, y, faulty = at[reports.when], reports.values[:, place], findings.faulty[:, place]
    for turn, (source, name) in enumerate(drawn.items()):
        colour, own = _COLOURS[turn % len(_COLOURS)], reports.who == source
        # A legend drops a label that starts with an underscore.
        axes.plot(x[own & ~faulty], y[own & ~faulty], ".", color=colour, markersize=4, label=" " + name)
        axes.plot(x[own & faulty], y[own & faulty], "x", color=colour, markersize=4)
    if faulty[np.isin(reports.who, list(drawn))].any():
        axes.plot([], [], "x", color=_SOUND, markersize=4, label="faulty value")
    axes.legend(fontsize=8)


def _draw_episodes(axes: Any, at: Array, findings: Findings, names: list[str]) -> None:
    episodes = findings.episodes
    troubled = findings.sources["source"][np.isin(findings.sources["source"], episodes["source"])]
    shown = troubled[:_MOST_STRIPES]
    half_step = np.median(np.diff(at)) / 2 if len(at) > 1 else 0.5
    for row, source in enumerate(shown):
        own = episodes["source"] == source
        starts, ends = at[episodes["first"][own]] - half_step, at[episodes["last"][own]] + half_step
        axes.broken_barh(list(zip(starts, ends - starts)), (row - 0.35, 0.7), color=_FAULTY, linewidth=0.5)
    _list_sources(axes, [names[source] for source in shown])
    axes.set_title("Episodes" if len(shown) == len(troubled) else f"Episodes: {len(shown)} of {len(troubled)} sources")


def _draw_scores(axes: Any, findings: Findings, names: list[str]) -> None:
    table = {name: column[:MOST_SOURCES] for name, column in findings.sources.items()}
    colours = [_FAULTY if suspect else _SOUND for suspect in table["suspect"]]
    axes.scatter(table["score"], range(len(colours)), s=25, c=colours, clip_on=False)
    axes.axvline(1, color=_FAULTY, linestyle="--", linewidth=1)
    axes.set_xscale("symlog", linthresh=1)
    axes.xaxis.set_major_formatter("{x:g}")
    _list_sources(axes, [names[source] for source in table["source"]])
    title = "Sources" if len(colours) == len(names) else f"Highest {len(colours)} of {len(names)}"
    axes.set(xlim=(0, 1.5 * max(1, table["score"][np.isfinite(table["score"])].max(initial=0))), title=title)
    axes.set_xlabel("Score (above 1 is a suspect)")


def _list_sources(axes: Any, names: list[str]) -> None:
    axes.set_yticks(range(len(names)))
    axes.set_yticklabels(names, fontsize=8)
    axes.set_ylim(len(names) - 0.5, -0.5)
    axes.grid(axis="y", linestyle=":")
