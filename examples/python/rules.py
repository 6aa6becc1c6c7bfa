"""Ways to turn the clients' updates into one. Each is told that at most `hostile` clients lie."""

from __future__ import annotations

from collections.abc import Callable

import orme
import torch

# The change that a client proposes to each entry of the network's state dict.
Update = dict[str, torch.Tensor]
Rule = Callable[[dict[str, Update]], Update]


def with_orme(clients: int, hostile: int, method: str) -> Rule:
    """The updates go in as they are, with batch normalisation's statistics and its integer counter."""
    estimator = orme.Estimator(method=method, epsilon=hostile / clients, threads=1)
    return estimator.aggregate


def as_row(update: Update) -> torch.Tensor:
    """The floating-point layers, joined."""
    return torch.cat([layer.flatten() for layer in update.values() if layer.is_floating_point()])


def from_row(row: torch.Tensor, like: Update) -> Update:
    layers = {name: layer for name, layer in like.items() if layer.is_floating_point()}
    parts = row.split([layer.numel() for layer in layers.values()])
    return {name: part.view_as(layer) for (name, layer), part in zip(layers.items(), parts)}


def on_rows(combine: Callable[[torch.Tensor], torch.Tensor]) -> Rule:
    """The other rules take a matrix with a row for each client, and leave the counter alone."""

    def rule(updates: dict[str, Update]) -> Update:
        rows = torch.stack([as_row(update) for update in updates.values()])
        return from_row(combine(rows), next(iter(updates.values())))

    return rule


def trimmed_mean(trim: int) -> Rule:
    """Drops the `trim` least and greatest values of each coordinate."""
    return on_rows(lambda rows: rows.sort(dim=0).values[trim:len(rows) - trim].mean(dim=0))


def multi_krum(clients: int, hostile: int) -> Rule:
    """Averages the updates that lie closest to their neighbours (Blanchard and others, 2017)."""

    def combine(rows: torch.Tensor) -> torch.Tensor:
        nearest = torch.cdist(rows, rows).square().sort(dim=1).values[:, 1:clients - hostile - 1]
        return rows[nearest.sum(dim=1).argsort()[:clients - hostile]].mean(dim=0)

    return on_rows(combine)


def centred_clipping(radius: float) -> Rule:
    """Lets no update pull further than `radius` from the last result (Karimireddy, He and Jaggi, 2021)."""
    centre = torch.zeros(())

    def combine(rows: torch.Tensor) -> torch.Tensor:
        nonlocal centre
        gaps = rows - centre
        centre = centre + (gaps * (radius / gaps.norm(dim=1, keepdim=True)).clamp(max=1)).mean(dim=0)
        return centre

    return on_rows(combine)
