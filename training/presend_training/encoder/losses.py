"""How far the network is from the labels, and how far its exits are from its last layer."""

import torch
from torch.nn import functional

from presend_training.encoder.batches import Batch
from presend_training.encoder.network import FIRST_SIGNAL, SCORES, Outputs

_ROWS_PER_STEP = 64
_CATEGORY_WEIGHT, _TYPE_WEIGHT, _SIGNAL_WEIGHT, _SPAN_WEIGHT = 0.7, 0.25, 0.8, 2.0
_LANGUAGE_WEIGHT, _GATE_WEIGHT, _ESTIMATE_WEIGHT = 0.2, 0.15, 0.02

_entropy = functional.binary_cross_entropy_with_logits


def loss_on(outputs: Outputs, batch: Batch) -> torch.Tensor:
    scores = scores_of(outputs.message)
    columns = slice(scores.shape[1])
    each = _entropy(scores, batch.targets[:, columns], batch.weights[:, columns], reduction="none")
    total = each[:, 0].sum() + _CATEGORY_WEIGHT * each[:, 1:SCORES].sum()
    total += _SIGNAL_WEIGHT * each[:, SCORES:].sum()
    total += _TYPE_WEIGHT * _choice(outputs.message[:, SCORES:FIRST_SIGNAL], batch.misogyny_types)
    total += _LANGUAGE_WEIGHT * _choice(outputs.languages, batch.languages)

    known = batch.offending >= 0
    spans = _entropy(outputs.tokens, batch.offending.clamp(min=0).float(), reduction="none")
    # A long row counts no more than a short one.
    total += _SPAN_WEIGHT * ((spans * known).sum(1) / known.sum(1).clamp(min=12)).sum()

    # A gate learns whether the last layer would come near to reporting anything.
    final = outputs.message.detach()
    alarms = (scores.detach().amax(1) + 1).sigmoid()
    for estimate in outputs.exits:
        total += _GATE_WEIGHT * _entropy(estimate[:, -1], alarms, reduction="sum")
        errors = functional.smooth_l1_loss(estimate[:, :-1], final, reduction="none")
        total += _ESTIMATE_WEIGHT * errors.mean(1).sum()
    return total / _ROWS_PER_STEP


def scores_of(message: torch.Tensor) -> torch.Tensor:
    """The risk, the categories and any signals, in the order of a row's targets."""
    return torch.cat([message[:, :SCORES], message[:, FIRST_SIGNAL:]], 1)


def _choice(odds: torch.Tensor, labels: torch.Tensor) -> torch.Tensor:
    return functional.cross_entropy(odds, labels, ignore_index=-1, reduction="sum")
