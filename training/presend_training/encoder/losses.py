"""How far the network is from the labels, and from the teacher."""

import torch
from torch.nn import functional

from presend.categories import CATEGORIES
from presend_training.encoder.batches import Batch
from presend_training.encoder.network import SCORES, Network, quick_arithmetic

_ROWS_PER_STEP = 36
_CATEGORY_WEIGHT, _TYPE_WEIGHT, _SPAN_WEIGHT = 0.7, 0.25, 2.0
_LABEL_WEIGHT_BESIDE_A_TEACHER = 0.5
# Softening the teacher's scores brings out how it ranks the rows that it is sure of.
_TEMPERATURE = 2.0
_MISOGYNY = 1 + CATEGORIES.index("misogyny")

_entropy = functional.binary_cross_entropy_with_logits


def loss_on(network: Network, batch: Batch) -> torch.Tensor:
    with quick_arithmetic():
        outputs, token_odds = (part.float() for part in network(batch.ids, batch.mask))
    total = _from_labels(outputs, token_odds, batch)
    if batch.hints is not None:
        total = _LABEL_WEIGHT_BESIDE_A_TEACHER * total + _from_teacher(outputs, token_odds, batch)
    return total / _ROWS_PER_STEP


def _from_labels(outputs: torch.Tensor, token_odds: torch.Tensor, batch: Batch) -> torch.Tensor:
    scores = _entropy(outputs[:, :SCORES], batch.targets, batch.weights, reduction="none")
    types = functional.cross_entropy(
        outputs[:, SCORES:], batch.misogyny_types, ignore_index=-1, reduction="sum"
    )
    spans = _spans(token_odds, batch.offending.clamp(min=0).float(), batch.offending >= 0)
    return _weighed(scores, types, spans)


def _from_teacher(outputs: torch.Tensor, token_odds: torch.Tensor, batch: Batch) -> torch.Tensor:
    assert batch.hints is not None
    told, told_tokens = batch.hints.split([outputs.shape[1], token_odds.shape[1]], 1)
    soft = (told[:, :SCORES] / _TEMPERATURE).sigmoid()
    scores = _TEMPERATURE * _entropy(outputs[:, :SCORES] / _TEMPERATURE, soft, reduction="none")
    types = functional.cross_entropy(
        outputs[:, SCORES:], told[:, SCORES:].softmax(1), reduction="none"
    )
    # The teacher saw few rows with spans, so it has a say only where the labels have none.
    unlabelled = batch.mask.bool() & (batch.offending < 0).all(1, keepdim=True)
    spans = _spans(token_odds, told_tokens.sigmoid(), unlabelled) / 4
    return _weighed(scores, (types * told[:, _MISOGYNY].sigmoid()).sum(), spans)


def _spans(odds: torch.Tensor, targets: torch.Tensor, known: torch.Tensor) -> torch.Tensor:
    tokens = _entropy(odds, targets, known.float(), reduction="none")
    return (tokens.sum(1) / known.sum(1).clamp(min=12)).sum()


def _weighed(scores: torch.Tensor, types: torch.Tensor, spans: torch.Tensor) -> torch.Tensor:
    total = scores[:, 0].sum() + _CATEGORY_WEIGHT * scores[:, 1:].sum()
    return total + _TYPE_WEIGHT * types + _SPAN_WEIGHT * spans
