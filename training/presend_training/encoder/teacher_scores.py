"""The teacher's scores for each text, which are the soft targets for distillation."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import torch
from tokenizers import Tokenizer

from presend.runtime.progress import tracked
from presend_training.encoder.batches import TeacherScores, Tokenized, as_tensors, plan_batches
from presend_training.encoder.checkpoints import fingerprint, save
from presend_training.encoder.network import Network, mixed_precision
from presend_training.encoder.targets import TrainingRow

_BATCHES_PER_CHECKPOINT = 200


def score_with_teacher(
    teacher: Network, tokenizer: Tokenizer, training_rows: Sequence[TrainingRow], work: Path
) -> TeacherScores:
    distinct = list({training_row.text: training_row for training_row in training_rows}.values())
    batches = plan_batches(distinct, tokenizer, 0, scale=2)

    def ask(rows: list[Tokenized]) -> torch.Tensor:
        batch = as_tensors(rows, {})
        with torch.no_grad(), mixed_precision():
            return torch.cat(teacher(batch.ids, batch.mask), 1).half()

    teacher_scores: dict[str, np.ndarray] = {}
    starts = range(0, len(batches), _BATCHES_PER_CHECKPOINT)
    with ThreadPoolExecutor(2, "", torch.set_num_threads, (1,)) as pool:
        for start in tracked(starts, "Scoring with the teacher", len(starts), "part"):
            part = batches[start : start + _BATCHES_PER_CHECKPOINT]
            checkpoint = work / f"hints-{fingerprint(teacher, 0, part)}.pt"
            if not checkpoint.is_file():
                save(list(pool.map(ask, part)), checkpoint)
            for rows, answers in zip(part, torch.load(checkpoint, weights_only=True), strict=True):
                teacher_scores.update(
                    zip((row.training_row.text for row in rows), answers.numpy(), strict=True)
                )
    return teacher_scores
