"""Training rows as tensors, in batches of similar length so that little is padding."""

import random
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np
import torch
from tokenizers import Tokenizer

from presend.runtime.progress import tracked
from presend_training.encoder.network import Network, Outputs, working_copy
from presend_training.encoder.targets import TrainingRow

_TOKENS_PER_BATCH, _MOST_ROWS, _MOST_TOKENS = 840, 64, 84
# Rows are sorted by length only within a stretch, which keeps repeats of a row far apart.
_STRETCH = 6_000


class Tokenized(NamedTuple):
    # The row's place among those given.
    number: int
    row: TrainingRow
    ids: np.ndarray
    # 1 or 0 for each token, and -1 where it isn't known.
    offending: np.ndarray


class Batch(NamedTuple):
    ids: torch.Tensor
    mask: torch.Tensor
    offending: torch.Tensor
    targets: torch.Tensor
    weights: torch.Tensor
    misogyny_types: torch.Tensor
    languages: torch.Tensor


def plan_batches(
    rows: Sequence[TrainingRow], tokenizer: Tokenizer, seed: int, tokens: int = _TOKENS_PER_BATCH
) -> list[list[Tokenized]]:
    chance = random.Random(seed)
    batches: list[list[Tokenized]] = []
    for start in range(0, len(rows), _STRETCH):
        numbered = enumerate(rows[start : start + _STRETCH], start)
        stretch: list[list[Tokenized]] = [[]]
        for row in sorted(
            (_tokenized(*each, tokenizer) for each in numbered), key=lambda r: len(r.ids)
        ):
            if len(stretch[-1]) >= min(_MOST_ROWS, tokens // len(row.ids)):
                stretch.append([])
            stretch[-1].append(row)
        chance.shuffle(stretch)
        batches += stretch
    return batches


def as_tensors(rows: Sequence[Tokenized]) -> Batch:
    shape = len(rows), max(len(row.ids) for row in rows)
    ids, mask, offending = np.zeros(shape, np.int64), np.zeros(shape, np.int64), np.full(shape, -1)
    for number, row in enumerate(rows):
        used = slice(len(row.ids))
        ids[number, used], mask[number, used], offending[number, used] = row.ids, 1, row.offending
    labels = (
        np.array([getattr(each.row, name) for each in rows])
        for name in ("targets", "weights", "misogyny_type", "language")
    )
    return Batch(*map(torch.from_numpy, (ids, mask, offending, *labels)))


def infer(
    network: Network,
    tokenizer: Tokenizer,
    rows: Sequence[TrainingRow],
    select: Callable[[Outputs], torch.Tensor],
    description: str,
) -> torch.Tensor:
    """What `select` takes from the network's outputs, for each row in order."""
    working, batches = working_copy(network), plan_batches(rows, tokenizer, 0)

    def run(batch: list[Tokenized]) -> torch.Tensor:
        with torch.no_grad():
            return select(working(*as_tensors(batch)[:2]))

    with ThreadPoolExecutor(2, "", torch.set_num_threads, (1,)) as pool:
        parts = list(tracked(pool.map(run, batches), description, len(batches), "batch"))
    return torch.cat(parts)[np.argsort([row.number for batch in batches for row in batch])]


def _tokenized(number: int, row: TrainingRow, tokenizer: Tokenizer) -> Tokenized:
    encoding = tokenizer.encode(row.text)
    ids = np.array(encoding.ids, np.int32)
    offending = np.full(len(ids), -1, np.int8)
    if row.spans is not None:
        offending[1:-1] = row.spans != () and [
            any(low < end and start < high for low, high in row.spans)
            for start, end in encoding.offsets[1:-1]
        ]
    if len(ids) > _MOST_TOKENS:
        overflow = slice(_MOST_TOKENS - 1, -1)
        ids, offending = np.delete(ids, overflow), np.delete(offending, overflow)
    return Tokenized(number, row, ids, offending)
