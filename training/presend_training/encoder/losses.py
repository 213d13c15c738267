"""How far the network is from the labels, and how far its exits are from its last layer."""

import torch
from torch.nn import functional

from presend_training.encoder.batches import Batch
from presend_training.encoder.network import FIRST_SIGNAL, SCORES, Outputs

_ROWS_PER_STEP = 64
_CATEGORY_WEIGHT, _TYPE_WEIGHT, _SIGNAL_WEIGHT, _SPAN_WEIGHT = 0.7, 0.25, 0.8, 2.0
_LANGUAGE_WEIGHT, _ESTIMATE_WEIGHT = 0.15, 0.02
# The first exit saves the most time. A text that leaves wrongly costs more than one that stays.
_GATE_WEIGHTS, _MISS_WEIGHT, _SIGNAL_MISS_WEIGHT = (0.25, 0.1, 0.06), 2.5, 2.0

_entropy = functional.binary_cross_entropy_with_logits


def loss_on(outputs: Outputs, batch: Batch) -> torch.Tensor:
    scores = scores_of(outputs.message)
    columns = slice(scores.shape[1])
    each = _entropy(scores, batch.targets[:, columns], batch.weights[:, columns], reduction="none")
    total = each[:, 0].sum() + _CATEGORY_WEIGHT * each[:, 1:SCORES].sum()
    total += _SIGNAL_WEIGHT * each[:, SCORES:].sum()
    total += _TYPE_WEIGHT * _choice(outputs.message[:, SCORES:FIRST_SIGNAL], batch.misogyny_types)
    total += _LANGUAGE_WEIGHT * sum(_choice(odds, batch.languages) for odds in outputs.languages)

    known = batch.offending >= 0
    spans = _entropy(outputs.tokens, batch.offending.clamp(min=0).float(), reduction="none")
    # A long row counts no more than a short one.
    total += _SPAN_WEIGHT * ((spans * known).sum(1) / known.sum(1).clamp(min=12)).sum()

    # A gate learns whether there is anything to report, from the labels and from the last layer.
    final = outputs.message.detach()
    alarms = torch.maximum(scores.detach().sigmoid(), batch.targets[:, columns]).amax(1)
    misses = _MISS_WEIGHT * (1 + _SIGNAL_MISS_WEIGHT * batch.targets[:, SCORES:].amax(1))
    for estimate, weight in zip(outputs.exits, _GATE_WEIGHTS, strict=False):
        total += weight * _entropy(estimate[:, -1], alarms, reduction="sum", pos_weight=misses)
        errors = functional.smooth_l1_loss(estimate[:, :-1], final, reduction="none")
        total += _ESTIMATE_WEIGHT * errors.mean(1).sum()
    return total / _ROWS_PER_STEP


def scores_of(message: torch.Tensor) -> torch.Tensor:
    """The risk, the categories and any signals, in the order of a row's targets."""
    return torch.cat([message[:, :SCORES], message[:, FIRST_SIGNAL:]], 1)


def _choice(odds: torch.Tensor, labels: torch.Tensor) -> torch.Tensor:
    return functional.cross_entropy(odds, labels, ignore_index=-1, reduction="sum")
