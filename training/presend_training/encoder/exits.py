"""Chooses how low a gate must be for plainly harmless text to skip the encoder's later layers."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import torch
from tokenizers import Tokenizer

from presend.runtime.progress import say
from presend_training.encoder.batches import infer
from presend_training.encoder.losses import scores_of
from presend_training.encoder.network import SCORES, Network, Outputs
from presend_training.encoder.targets import TrainingRow


class AllowedLoss(NamedTuple):
    """Of the rows that the last layer rightly reports, the share that each exit may let out."""

    harmful: float = 0.0
    with_a_signal: float = 0.0


def fit_cuts(
    network: Network, tokenizer: Tokenizer, rows: Sequence[TrainingRow], allowed: AllowedLoss
) -> dict[int, float]:
    def select(outputs: Outputs) -> torch.Tensor:
        gates = torch.stack([estimate[:, -1] for estimate in outputs.exits], 1)
        return torch.cat([gates, scores_of(outputs.message)], 1)

    if not network.exit_layers:
        return {}
    outputs = infer(network, tokenizer, rows, select, "Setting the exits").numpy()
    gates, odds = np.hsplit(outputs, [len(network.exit_layers)])
    targets = np.stack([row.targets for row in rows])
    cuts = dict(zip(network.exit_layers, cuts_for(gates, odds, targets, allowed), strict=True))
    has_left = np.logical_or.accumulate(gates < list(cuts.values()), axis=1)
    for layer, share in zip(cuts, has_left.mean(0), strict=True):
        say(f"By layer {layer}, {share:.0%} of the tuning rows have exited.")
    return cuts


def cuts_for(
    gates: np.ndarray, odds: np.ndarray, targets: np.ndarray, allowed: AllowedLoss
) -> list[float]:
    """A false alarm that leaves early is no loss, so only the labelled rows count."""
    is_found = (odds > 0) & (targets[:, : odds.shape[1]] >= 0.5)
    groups = is_found[:, 0], is_found[:, SCORES:].any(1)
    bounds = [
        np.quantile(gates[group], share, axis=0, method="lower")
        for group, share in zip(groups, allowed, strict=True)
        if group.any()
    ]
    return np.min(bounds, axis=0).tolist() if bounds else [-np.inf] * gates.shape[1]
