"""Saving work so that a stopped run, and only the same run, can take it up."""

import hashlib
from pathlib import Path

import torch

from presend_training.encoder.batches import Tokenized
from presend_training.encoder.network import Network


def fingerprint(network: Network, learning_rate: float, batches: list[list[Tokenized]]) -> str:
    """The same only for the same start, rows and learning rate."""
    digest = hashlib.sha256(repr(learning_rate).encode())
    digest.update(network.message_head.weight.detach().numpy().tobytes())
    for row in (row for batch in batches for row in batch):
        for part in (row.ids, row.offending, row.training_row.targets, row.training_row.weights):
            digest.update(part.tobytes())
    return digest.hexdigest()[:12]


def save(state: object, path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    staged = path.with_suffix(".partial")
    torch.save(state, staged)
    staged.replace(path)
