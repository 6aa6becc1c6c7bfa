"""Federated training of a small network on scikit-learn's digits, with one rule and under one attack."""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

import numpy as np
import torch
from sklearn.datasets import load_digits
from torch.nn.functional import cross_entropy

from attacks import TARGET, Attack, with_trigger
from rules import Rule, Update, as_row, from_row

CLIENTS = 20
HOSTILE = 4
TEST_IMAGES = 397  # which leaves 70 for each client
BATCH = 32
LEARNING_RATE = 0.2


class Images(NamedTuple):
    pixels: torch.Tensor
    labels: torch.Tensor


class Trial(NamedTuple):
    seed: int
    rounds: int
    concentration: float  # of the Dirichlet distribution of each client's taste in digits; less is more skewed


class Score(NamedTuple):
    accuracy: float
    loss: float


@cache
def split_digits(trial: Trial) -> tuple[list[Images], Images]:
    """Each client's images, and the test images. Clients take turns to draw an image, each by its own taste."""
    random = np.random.default_rng(trial.seed)
    pixels, labels = load_digits(return_X_y=True)
    test, left = np.split(random.permutation(len(labels)), [TEST_IMAGES])
    tastes = random.dirichlet([trial.concentration] * 10, CLIENTS)
    shares: list[list[int]] = [[] for _ in range(CLIENTS)]
    for turn in range(len(left)):
        chances = tastes[turn % CLIENTS, labels[left]] + 1e-12  # its favourites may have run out
        drawn = random.choice(len(left), p=chances / chances.sum())
        shares[turn % CLIENTS].append(left[drawn])
        left = np.delete(left, drawn)
    sets = [Images(torch.tensor(pixels[at] / 16).float(), torch.tensor(labels[at])) for at in (*shares, test)]
    return sets[:-1], sets[-1]


def local_update(network: torch.nn.Module, images: Images, attack: Attack) -> Update:
    """One step of gradient descent on a batch. The network is left as it was."""
    batch = torch.randperm(len(images.labels))[:BATCH]
    pixels, labels = images.pixels[batch], images.labels[batch]
    if attack.poison is not None:
        pixels, labels = attack.poison(pixels, labels)
    parameters, buffers = dict(network.named_parameters()), dict(network.named_buffers())
    before = {name: buffer.clone() for name, buffer in buffers.items()}
    gradients = torch.autograd.grad(cross_entropy(network(pixels), labels), list(parameters.values()))
    update = {name: -LEARNING_RATE * gradient for name, gradient in zip(parameters, gradients)}
    for name, buffer in buffers.items():
        update[name] = buffer - before[name]
        buffer.copy_(before[name])
    return update


def evaluate(network: torch.nn.Module, test: Images) -> Score:
    with torch.no_grad():
        outputs = network.eval()(test.pixels)
    network.train()
    right = outputs.argmax(dim=1) == test.labels
    return Score(right.float().mean().item(), cross_entropy(outputs, test.labels).item())


def train(rule: Rule, momentum: float, attack: Attack, trial: Trial) -> list[Score]:
    """The test score after each round. With `momentum`, a client sends a running average of its updates."""
    clients, test = split_digits(trial)
    if attack.triggered:
        test = Images(with_trigger(test.pixels[test.labels != TARGET]), test.labels[test.labels != TARGET])
    torch.manual_seed(trial.seed)
    # Under client momentum, statistics that moved at the usual rate of 0.1 would overshoot.
    norm = torch.nn.BatchNorm1d(32, momentum=min(0.1, (1 - momentum) / 4))
    network = torch.nn.Sequential(torch.nn.Linear(64, 32, bias=False), norm, torch.nn.ReLU(), torch.nn.Linear(32, 10))
    state = network.state_dict()
    floats = [name for name, layer in state.items() if layer.is_floating_point()]
    averages = [{name: torch.zeros_like(state[name]) for name in floats} for _ in clients]
    scores = []
    for _ in range(trial.rounds):
        updates = [local_update(network, own, attack if i < HOSTILE else Attack()) for i, own in enumerate(clients)]
        if momentum > 0:
            for update, average in zip(updates, averages):
                update.update({name: average[name].lerp_(update[name], 1 - momentum) for name in floats})
        if attack.forge is not None:
            rows = torch.stack([as_row(update) for update in updates])
            for update, row in zip(updates, attack.forge(rows[:HOSTILE], rows[HOSTILE:]).expand(HOSTILE, -1)):
                update.update(from_row(row, update))

        for name, change in rule({f"client-{i}": update for i, update in enumerate(updates)}).items():
            state[name] += change
        state["1.running_var"].clamp_(min=0)  # no rule should lose to a negative variance alone
        scores.append(evaluate(network, test))
    return scores
