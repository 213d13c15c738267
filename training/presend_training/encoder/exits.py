"""Chooses how low a gate must be for plainly harmless text to skip the encoder's later layers."""

from collections.abc import Sequence

import torch
from tokenizers import Tokenizer

from presend.runtime.progress import say
from presend_training.encoder.batches import infer
from presend_training.encoder.losses import scores_of
from presend_training.encoder.network import Network, Outputs
from presend_training.encoder.targets import TrainingRow

# A row matters if the last layer gives it any score above these log-odds.
_NEARLY_REPORTED = 0.0


def fit_cuts(
    network: Network, tokenizer: Tokenizer, rows: Sequence[TrainingRow], lost_share: float
) -> dict[int, float]:
    """Each exit lets through at most `lost_share` of the rows that matter. No label is used."""

    def select(outputs: Outputs) -> torch.Tensor:
        gates = [estimate[:, -1] for estimate in outputs.exits]
        return torch.stack([scores_of(outputs.message).amax(1), *gates], 1)

    highest, *gates = infer(network, tokenizer, rows, select, "Setting the exits").T
    matters, has_left = highest > _NEARLY_REPORTED, torch.zeros(len(rows), dtype=torch.bool)
    cuts = {}
    for layer, gate in zip(network.exit_layers, gates, strict=True) if matters.any() else ():
        cuts[layer] = float(gate[matters].quantile(lost_share, interpolation="lower"))
        has_left |= gate < cuts[layer]
        say(f"By layer {layer}, {has_left.float().mean():.0%} of the tuning rows have exited.")
    return cuts
