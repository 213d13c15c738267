"""One stage of fine-tuning, which can be stopped at any moment and resumed."""

import hashlib
import math
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import torch
from tokenizers import Tokenizer
from torch.nn import functional

from presend_training.encoder.batches import Batch, Tokenized, as_tensors, plan_batches
from presend_training.encoder.network import SCORES, Network
from presend_training.encoder.targets import Lesson
from presend_training.progress import bar, say

_CHECKPOINT_SECONDS = 120.0
# Each step sums two batches, one to a thread. Torch's own threads stall on a busy machine.
_BATCHES_PER_STEP = 2
_ROWS_PER_STEP = 36
_WARM_UP_SHARE = 0.04
_HEAD_SPEED_UP = 8
_CATEGORY_WEIGHT, _TYPE_WEIGHT, _SPAN_WEIGHT = 0.7, 0.25, 2.0


@dataclass(frozen=True)
class Stage:
    name: str
    lessons: Sequence[Lesson]
    learning_rate: float


def run_stage(network: Network, tokenizer: Tokenizer, stage: Stage, work: Path, seed: int) -> None:
    torch.set_num_threads(1)
    batches = plan_batches(stage.lessons, tokenizer, seed)
    steps = math.ceil(len(batches) / _BATCHES_PER_STEP)
    learning = [parameter for parameter in network.parameters() if parameter.requires_grad]
    body = [parameter for parameter in network.body.parameters() if parameter.requires_grad]
    heads = [*network.message_head.parameters(), *network.token_head.parameters()]
    optimizer = torch.optim.AdamW([{"params": body}, {"params": heads}], fused=True)

    checkpoint = work / f"{stage.name}-{_fingerprint(network, stage, batches)}.pt"
    done = 0
    if checkpoint.is_file():
        saved = torch.load(checkpoint, weights_only=True)
        network.load_state_dict(saved["network"])
        optimizer.load_state_dict(saved["optimizer"])
        done = saved["step"]
        say(f"Resuming the stage {stage.name!r} at step {done:,} of {steps:,}.")

    def gradients(rows: list[Tokenized]) -> tuple[float, tuple[torch.Tensor, ...]]:
        loss = _loss(network, as_tensors(rows))
        return loss.item(), torch.autograd.grad(loss, learning)

    saved_at, mean_loss = time.monotonic(), 0.0
    with (
        ThreadPoolExecutor(_BATCHES_PER_STEP, "", torch.set_num_threads, (1,)) as pool,
        bar(f"Fine-tuning ({stage.name})", steps, "step", initial=done) as progress,
    ):
        for step in range(done, steps):
            share = batches[step * _BATCHES_PER_STEP : (step + 1) * _BATCHES_PER_STEP]
            losses, parts = zip(*pool.map(gradients, share), strict=True)
            for parameter, first, *others in zip(learning, *parts, strict=True):
                parameter.grad = sum(others, first)
            torch.nn.utils.clip_grad_norm_(learning, 2.0, foreach=True)
            pace = min((step + 1) / (_WARM_UP_SHARE * steps + 1), 1 - step / steps)
            optimizer.param_groups[0]["lr"] = stage.learning_rate * pace
            optimizer.param_groups[1]["lr"] = stage.learning_rate * pace * _HEAD_SPEED_UP
            optimizer.step()

            mean_loss += (sum(losses) - mean_loss) / min(step - done + 1, 100)
            progress.set_postfix(loss=f"{mean_loss:.3f}", refresh=False)
            progress.update()
            if step + 1 == steps or time.monotonic() - saved_at >= _CHECKPOINT_SECONDS:
                state = {"network": network.state_dict(), "optimizer": optimizer.state_dict()}
                _save(state | {"step": step + 1}, checkpoint)
                saved_at = time.monotonic()


def _loss(network: Network, batch: Batch) -> torch.Tensor:
    outputs, token_odds = network(batch.ids, batch.mask)
    entropy = functional.binary_cross_entropy_with_logits
    scores = entropy(outputs[:, :SCORES], batch.targets, batch.weights, reduction="none")
    types = functional.cross_entropy(
        outputs[:, SCORES:], batch.misogyny_types, ignore_index=-1, reduction="sum"
    )
    known = (batch.offending >= 0).float()
    tokens = entropy(token_odds, batch.offending.clamp(min=0).float(), known, reduction="none")
    spans = (tokens.sum(1) / known.sum(1).clamp(min=12)).sum()
    total = scores[:, 0].sum() + _CATEGORY_WEIGHT * scores[:, 1:].sum()
    return (total + _TYPE_WEIGHT * types + _SPAN_WEIGHT * spans) / _ROWS_PER_STEP


def _fingerprint(network: Network, stage: Stage, batches: list[list[Tokenized]]) -> str:
    """A checkpoint is resumed only by a run with the same start, rows and learning rate."""
    digest = hashlib.sha256(repr(stage.learning_rate).encode())
    digest.update(network.message_head.weight.detach().numpy().tobytes())
    for row in (row for batch in batches for row in batch):
        for part in (row.ids, row.offending, row.lesson.targets, row.lesson.weights):
            digest.update(part.tobytes())
    return digest.hexdigest()[:12]


def _save(state: dict[str, object], path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    staged = path.with_suffix(".partial")
    torch.save(state, staged)
    staged.replace(path)
