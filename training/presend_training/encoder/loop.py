"""One stage of fine-tuning, which can be stopped at any moment and resumed."""

import math
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

import torch
from tokenizers import Tokenizer

from presend.runtime.progress import bar, say
from presend_training.encoder.batches import TeacherScores, Tokenized, as_tensors, plan_batches
from presend_training.encoder.checkpoints import fingerprint, save
from presend_training.encoder.losses import loss_on
from presend_training.encoder.network import Network
from presend_training.encoder.targets import TrainingRow

_CHECKPOINT_SECONDS = 120.0
# Each step sums two batches, one to a thread. Torch's own threads stall on a busy machine.
_BATCHES_PER_STEP = 2
_WARM_UP_SHARE = 0.04
_HEAD_SPEED_UP = 8


@dataclass(frozen=True)
class Stage:
    name: str
    rows: Sequence[TrainingRow]
    learning_rate: float
    # A large network's optimizer step is slow, so it takes fewer, on larger batches.
    batch_scale: int = 1
    teacher_scores: TeacherScores = field(default_factory=dict)
    # What the network was pruned from.
    original: Network | None = None


def run_stage(network: Network, tokenizer: Tokenizer, stage: Stage, work: Path, seed: int) -> None:
    torch.set_num_threads(1)
    batches = plan_batches(stage.rows, tokenizer, seed, stage.batch_scale)
    steps = math.ceil(len(batches) / _BATCHES_PER_STEP)
    learning = [parameter for parameter in network.parameters() if parameter.requires_grad]
    body = [parameter for parameter in network.body.parameters() if parameter.requires_grad]
    heads = [*network.message_head.parameters(), *network.token_head.parameters()]
    optimizer = torch.optim.AdamW([{"params": body}, {"params": heads}], fused=True)
    # A pruned network's heads are right already.
    head_speed_up = 1 if stage.original else _HEAD_SPEED_UP

    checkpoint = work / f"{stage.name}-{fingerprint(network, stage.learning_rate, batches)}.pt"
    done = 0
    if checkpoint.is_file():
        saved = torch.load(checkpoint, weights_only=True)
        network.load_state_dict(saved["network"])
        optimizer.load_state_dict(saved["optimizer"])
        done = saved["step"]
        say(f"Resuming the stage {stage.name!r} at step {done:,} of {steps:,}.")

    def gradients(rows: list[Tokenized]) -> tuple[float, tuple[torch.Tensor, ...]]:
        loss = (
            loss_on(network, as_tensors(rows, stage.teacher_scores), stage.original)
            / stage.batch_scale
        )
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
            optimizer.param_groups[1]["lr"] = stage.learning_rate * pace * head_speed_up
            optimizer.step()

            mean_loss += (sum(losses) - mean_loss) / min(step - done + 1, 100)
            progress.set_postfix(loss=f"{mean_loss:.3f}", refresh=False)
            progress.update()
            if step + 1 == steps or time.monotonic() - saved_at >= _CHECKPOINT_SECONDS:
                state = {"network": network.state_dict(), "optimizer": optimizer.state_dict()}
                save(state | {"step": step + 1}, checkpoint)
                saved_at = time.monotonic()
