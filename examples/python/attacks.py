"""What a hostile client sends for one layer, given its own update and a stack of all the honest ones."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import torch


class Attack(NamedTuple):
    forge: Callable[[torch.Tensor, torch.Tensor], torch.Tensor] | None = None
    flips_labels: bool = False


ATTACKS = {
    "no attack": Attack(),
    # Scaled so that four clients cancel sixteen.
    "sign flipping": Attack(lambda own, honest: -4 * own),
    # The client trains as usual, but calls each digit 9 minus itself.
    "label flipping": Attack(flips_labels=True),
    # All hide in the honest spread, on one side (Baruch, Baruch and Goldberg, 2019).
    "a little is enough": Attack(lambda own, honest: honest.mean(dim=0) - 1.5 * honest.std(dim=0)),
    # All push against the honest mean (Xie, Koyejo and Gupta, 2019).
    "inner product": Attack(lambda own, honest: -2 * honest.mean(dim=0)),
}
