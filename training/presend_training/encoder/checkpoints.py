"""Saving work so that a stopped run, and only the same run, can resume it."""

import hashlib
import inspect
from collections.abc import Iterable
from pathlib import Path

import torch

from presend_training.encoder import losses, network
from presend_training.encoder.batches import Tokenized, as_tensors


def fingerprint(
    start: network.Network, settings: object, batches: Iterable[list[Tokenized]]
) -> str:
    """Covers every starting weight, the settings, the batches, and the code of the loss."""
    digest = hashlib.sha256(repr(settings).encode())
    for module in (losses, network):
        digest.update(inspect.getsource(module).encode())
    for tensor in start.state_dict().values():
        digest.update(tensor.numpy().tobytes())
    for batch in batches:
        for tensor in as_tensors(batch):
            digest.update(repr(tensor.shape).encode() + tensor.numpy().tobytes())
    return digest.hexdigest()[:12]


def save(state: object, path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    staged = path.with_suffix(".partial")
    torch.save(state, staged)
    staged.replace(path)
