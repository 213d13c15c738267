"""How far the network is from the labels, from the teacher, and from its unpruned original."""

from collections.abc import Sequence

import torch
from torch.nn import functional

from presend.models.categories import CATEGORIES
from presend_training.encoder.batches import Batch
from presend_training.encoder.network import SCORES, Network, mixed_precision

_ROWS_PER_STEP = 36
_CATEGORY_WEIGHT, _TYPE_WEIGHT, _SPAN_WEIGHT = 0.7, 0.25, 2.0
_LABEL_WEIGHT_BESIDE_A_TEACHER = 0.5
_LABEL_WEIGHT_BESIDE_THE_ORIGINAL = 0.2
_DRIFT_WEIGHT = 5.0
_WRONG_BY, _SURE_ODDS = 0.35, 4.0
# Softening the teacher's scores brings out how it ranks the rows that it is sure of.
_TEMPERATURE = 2.0
_MISOGYNY = 1 + CATEGORIES.index("misogyny")

_entropy = functional.binary_cross_entropy_with_logits


def loss_on(network: Network, batch: Batch, original: Network | None = None) -> torch.Tensor:
    """`original` is what the network was pruned from, and is to behave like."""
    with mixed_precision():
        layers = network.layers(batch.ids, batch.mask)
        outputs, token_odds = (part.float() for part in network.heads(layers[-1], batch.mask))
    total = _from_labels(outputs, token_odds, batch)
    if batch.teacher_scores is not None:
        total = _LABEL_WEIGHT_BESIDE_A_TEACHER * total + _from_teacher(outputs, token_odds, batch)
    if original is not None:
        copying = _from_original(original, layers, outputs, token_odds, batch)
        total = _LABEL_WEIGHT_BESIDE_THE_ORIGINAL * total + copying
    return total / _ROWS_PER_STEP


def _from_labels(outputs: torch.Tensor, token_odds: torch.Tensor, batch: Batch) -> torch.Tensor:
    scores = _entropy(outputs[:, :SCORES], batch.targets, batch.weights, reduction="none")
    types = functional.cross_entropy(
        outputs[:, SCORES:], batch.misogyny_types, ignore_index=-1, reduction="sum"
    )
    spans = _spans(token_odds, batch.offending.clamp(min=0).float(), batch.offending >= 0)
    return _weighed(scores, types, spans)


def _from_teacher(outputs: torch.Tensor, token_odds: torch.Tensor, batch: Batch) -> torch.Tensor:
    assert batch.teacher_scores is not None
    soft_targets, soft_tokens = batch.teacher_scores.split(
        [outputs.shape[1], token_odds.shape[1]], 1
    )
    # The teacher saw few rows with spans, so its span scores count only for unlabelled rows.
    unlabelled = batch.mask.bool() & (batch.offending < 0).all(1, keepdim=True)
    spans = _spans(token_odds, soft_tokens.sigmoid(), unlabelled) / 4
    return _weighed(*_from_scores(outputs, soft_targets), spans)


def _from_original(
    original: Network,
    layers: Sequence[torch.Tensor],
    outputs: torch.Tensor,
    token_odds: torch.Tensor,
    batch: Batch,
) -> torch.Tensor:
    with torch.no_grad(), mixed_precision():
        wanted = [states.float() for states in original.layers(batch.ids, batch.mask)]
        soft_targets, soft_tokens = (
            part.float() for part in original.heads(wanted[-1], batch.mask)
        )
    # Where it contradicts a label that we trust, the label is taught in its place.
    is_wrong = batch.is_trusted & (
        (soft_targets[:, 0].sigmoid() - batch.targets[:, 0]).abs() > _WRONG_BY
    )
    side = 2 * batch.targets - 1
    is_corrected = (
        is_wrong[:, None] & (batch.weights > 0) & (side * soft_targets[:, :SCORES] < _SURE_ODDS)
    )
    soft_targets[:, :SCORES] = torch.where(
        is_corrected, side * _SURE_ODDS, soft_targets[:, :SCORES]
    )
    copied = batch.mask.bool() & ~is_wrong[:, None]
    # Each layer's states say far more about how to read a text than its few scores do.
    drift = sum(
        (ours - theirs).square().mean(2) / theirs.square().mean()
        for ours, theirs in zip(layers[2::2], wanted[2::2], strict=True)
    )
    spans = _spans(token_odds, soft_tokens.sigmoid(), copied)
    return _weighed(*_from_scores(outputs, soft_targets), spans) + _DRIFT_WEIGHT * _by_row(
        drift, copied
    )


def _from_scores(
    outputs: torch.Tensor, soft_targets: torch.Tensor
) -> tuple[torch.Tensor, torch.Tensor]:
    soft = (soft_targets[:, :SCORES] / _TEMPERATURE).sigmoid()
    scores = _TEMPERATURE * _entropy(outputs[:, :SCORES] / _TEMPERATURE, soft, reduction="none")
    types = functional.cross_entropy(
        outputs[:, SCORES:], soft_targets[:, SCORES:].softmax(1), reduction="none"
    )
    return scores, (types * soft_targets[:, _MISOGYNY].sigmoid()).sum()


def _spans(odds: torch.Tensor, targets: torch.Tensor, known: torch.Tensor) -> torch.Tensor:
    return _by_row(_entropy(odds, targets, reduction="none"), known)


def _by_row(losses: torch.Tensor, known: torch.Tensor) -> torch.Tensor:
    """A long row counts no more than a short one."""
    return ((losses * known).sum(1) / known.sum(1).clamp(min=12)).sum()


def _weighed(scores: torch.Tensor, types: torch.Tensor, spans: torch.Tensor) -> torch.Tensor:
    total = scores[:, 0].sum() + _CATEGORY_WEIGHT * scores[:, 1:].sum()
    return total + _TYPE_WEIGHT * types + _SPAN_WEIGHT * spans
