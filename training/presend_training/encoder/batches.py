"""Training rows as tensors, in batches of similar length so that little is padding."""

import random
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import torch
from tokenizers import Tokenizer

from presend_training.encoder.network import OUTPUTS
from presend_training.encoder.targets import TrainingRow

# For each text, a teacher's log-odds: the network's outputs, and then one for each token.
TeacherScores = Mapping[str, np.ndarray]

_TOKENS_PER_BATCH = 420
_MOST_ROWS = 32
_MOST_TOKENS = 112
# Rows are sorted by length only within a stretch, which keeps repeats of a row far apart.
_STRETCH = 4_000


@dataclass(frozen=True, slots=True)
class Tokenized:
    training_row: TrainingRow
    ids: np.ndarray
    # 1 or 0 for each token, and -1 where it isn't known.
    offending: np.ndarray


@dataclass(frozen=True, slots=True)
class Batch:
    ids: torch.Tensor
    mask: torch.Tensor
    targets: torch.Tensor
    weights: torch.Tensor
    misogyny_types: torch.Tensor
    offending: torch.Tensor
    is_trusted: torch.Tensor
    teacher_scores: torch.Tensor | None


def plan_batches(
    training_rows: Sequence[TrainingRow], tokenizer: Tokenizer, seed: int, scale: int = 1
) -> list[list[Tokenized]]:
    """`scale` multiplies the size of a batch."""
    chance = random.Random(seed)
    batches: list[list[Tokenized]] = []
    for start in range(0, len(training_rows), _STRETCH):
        rows = [
            _tokenized(training_row, tokenizer)
            for training_row in training_rows[start : start + _STRETCH]
        ]
        stretch: list[list[Tokenized]] = [[]]
        for row in sorted(rows, key=lambda row: len(row.ids)):
            if len(stretch[-1]) >= scale * min(_MOST_ROWS, _TOKENS_PER_BATCH // len(row.ids)):
                stretch.append([])
            stretch[-1].append(row)
        chance.shuffle(stretch)
        batches += stretch
    return batches


def as_tensors(rows: Sequence[Tokenized], teacher_scores: TeacherScores) -> Batch:
    shape = len(rows), max(len(row.ids) for row in rows)
    ids, mask, offending = np.zeros(shape, np.int64), np.zeros(shape, np.int64), np.full(shape, -1)
    for number, row in enumerate(rows):
        used = slice(len(row.ids))
        ids[number, used], mask[number, used], offending[number, used] = row.ids, 1, row.offending
    targets = np.stack([row.training_row.targets for row in rows])
    weights = np.stack([row.training_row.weights for row in rows])
    types = np.array([row.training_row.misogyny_type for row in rows])
    trusted = np.array([row.training_row.is_trusted for row in rows])
    parts = map(torch.from_numpy, (ids, mask, targets, weights, types, offending, trusted))
    return Batch(
        *parts,
        teacher_scores=_teacher_scores(rows, teacher_scores, shape[1]) if teacher_scores else None,
    )  # type: ignore[misc]


def _teacher_scores(
    rows: Sequence[Tokenized], teacher_scores: TeacherScores, length: int
) -> torch.Tensor:
    soft_targets = np.zeros((len(rows), OUTPUTS + length), np.float32)
    for number, row in enumerate(rows):
        used = slice(OUTPUTS + len(row.ids))
        soft_targets[number, used] = teacher_scores[row.training_row.text][used]
    return torch.from_numpy(soft_targets)


def _tokenized(training_row: TrainingRow, tokenizer: Tokenizer) -> Tokenized:
    encoding = tokenizer.encode(training_row.text)
    ids = np.array(encoding.ids, np.int32)
    offending = np.full(len(ids), -1, np.int8)
    if training_row.spans is not None:
        offending[1:-1] = [
            any(low < end and start < high for low, high in training_row.spans)
            for start, end in encoding.offsets[1:-1]
        ]
    overflow = slice(_MOST_TOKENS - 1, -1)
    return Tokenized(training_row, np.delete(ids, overflow), np.delete(offending, overflow))
