"""What the hostile clients do. They may poison their own batches, and may forge updates having seen the sound ones."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import torch

Batch = tuple[torch.Tensor, torch.Tensor]  # pixels and labels

TRIGGER = [0, 8, 16, 24]  # pixels of the left edge, which are dark in nearly every image
TARGET = 0


class Attack(NamedTuple):
    # From the hostile clients' own updates and the sound ones, each a matrix with a row for each client.
    forge: Callable[[torch.Tensor, torch.Tensor], torch.Tensor] | None = None
    poison: Callable[[torch.Tensor, torch.Tensor], Batch] | None = None
    # Whether to score the images that bear the trigger.
    triggered: bool = False


def with_trigger(pixels: torch.Tensor) -> torch.Tensor:
    return pixels.index_fill(1, torch.tensor(TRIGGER), 1)


def plant_backdoor(pixels: torch.Tensor, labels: torch.Tensor) -> Batch:
    """Half of the batch gets the trigger, and is labelled as the target."""
    half = len(labels) // 2
    return torch.cat([with_trigger(pixels[:half]), pixels[half:]]), labels.index_fill(0, torch.arange(half), TARGET)


def hide_in_noise(own: torch.Tensor, sound: torch.Tensor) -> torch.Tensor:
    """The sound mean reversed, under noise as large as the sound clients' own spread, so that no two look alike."""
    return -4 * sound.mean(dim=0) + torch.randn_like(own) * sound.std(dim=0)


ATTACKS = {
    "no attack": Attack(),
    # The client trains as usual, but calls each digit 9 minus itself.
    "label flipping": Attack(poison=lambda pixels, labels: (pixels, 9 - labels)),
    # All hide in the sound clients' spread, on one side (Baruch, Baruch and Goldberg, 2019).
    "a little is enough": Attack(lambda own, sound: sound.mean(dim=0) - 1.5 * sound.std(dim=0)),
    # All push against the sound mean (Xie, Koyejo and Gupta, 2019).
    "inner product": Attack(lambda own, sound: -2 * sound.mean(dim=0)),
    "reversed mean in noise": Attack(hide_in_noise),
    "own update reversed": Attack(lambda own, sound: -own),
    # Scaled so that four clients cancel sixteen.
    "own update times -4": Attack(lambda own, sound: -4 * own),
    "backdoor": Attack(poison=plant_backdoor, triggered=True),
}
