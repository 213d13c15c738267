"""One stage of fine-tuning, which can be stopped at any moment and resumed."""

import math
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from pathlib import Path

import torch
from tokenizers import Tokenizer

from presend.runtime.progress import bar, say
from presend_training.encoder.batches import Tokenized, as_tensors, plan_batches
from presend_training.encoder.checkpoints import fingerprint, save
from presend_training.encoder.losses import loss_on
from presend_training.encoder.network import Network, working_copy
from presend_training.encoder.targets import TrainingRow

_CHECKPOINT_SECONDS = 120.0
# Each step sums two batches, one to a thread. Torch's own threads stall on a busy machine.
_BATCHES_PER_STEP = 2


@dataclass(frozen=True)
class Stage:
    name: str
    rows: Sequence[TrainingRow]
    # It rises to this over the warm-up, and then falls in a line to `last_rate`.
    learning_rate: float
    last_rate: float = 0.0
    warm_up_share: float = 0.03
    head_speed_up: float = 8.0
    most_gradient: float = 2.0
    tokens_per_batch: int = 840


def run_stage(network: Network, tokenizer: Tokenizer, stage: Stage, work: Path, seed: int) -> None:
    torch.set_num_threads(1)
    batches = plan_batches(stage.rows, tokenizer, seed, stage.tokens_per_batch)
    steps = math.ceil(len(batches) / _BATCHES_PER_STEP)
    learning = {name: p for name, p in network.named_parameters() if p.requires_grad}
    groups = [[p for n, p in learning.items() if n.startswith("body.") == b] for b in (True, False)]
    optimizer = torch.optim.AdamW([{"params": group} for group in groups], fused=True)

    settings = replace(stage, rows=()), _BATCHES_PER_STEP, optimizer.defaults
    checkpoint = work / f"{stage.name}-{fingerprint(network, settings, batches)}.pt"
    done = 0
    if checkpoint.is_file():
        saved = torch.load(checkpoint, weights_only=True)
        network.load_state_dict(network.state_dict() | saved["weights"])
        optimizer.load_state_dict(saved["optimizer"])
        done = saved["step"]
        say(f"Resuming the stage {stage.name!r} at step {done:,} of {steps:,}.")

    working = working_copy(network)
    copies = [working.get_parameter(name) for name in learning]

    def gradients(rows: list[Tokenized]) -> tuple[float, tuple[torch.Tensor, ...]]:
        batch = as_tensors(rows)
        loss = loss_on(working(batch.ids, batch.mask), batch)
        return loss.item(), torch.autograd.grad(loss, copies)

    saved_at, mean_loss = time.monotonic(), 0.0
    with (
        ThreadPoolExecutor(_BATCHES_PER_STEP, "", torch.set_num_threads, (1,)) as pool,
        bar(f"Fine-tuning ({stage.name})", steps, "step", initial=done) as progress,
    ):
        for step in range(done, steps):
            share = batches[step * _BATCHES_PER_STEP : (step + 1) * _BATCHES_PER_STEP]
            losses, parts = zip(*pool.map(gradients, share), strict=True)
            for parameter, first, *others in zip(learning.values(), *parts, strict=True):
                if parameter.grad is None:
                    parameter.grad = torch.empty_like(parameter)
                parameter.grad.copy_(sum(others, first))
            torch.nn.utils.clip_grad_norm_(learning.values(), stage.most_gradient, foreach=True)
            rate = stage.learning_rate + (stage.last_rate - stage.learning_rate) * step / steps
            rate *= min((step + 1) / (stage.warm_up_share * steps + 1), 1)
            optimizer.param_groups[0]["lr"] = rate
            optimizer.param_groups[1]["lr"] = rate * stage.head_speed_up
            optimizer.step()
            for copy, parameter in zip(copies, learning.values(), strict=True):
                copy.data.copy_(parameter.data)

            mean_loss += (sum(losses) - mean_loss) / min(step - done + 1, 100)
            progress.set_postfix(loss=f"{mean_loss:.3f}", refresh=False)
            progress.update()
            if step + 1 == steps or time.monotonic() - saved_at >= _CHECKPOINT_SECONDS:
                state = {"weights": learning, "optimizer": optimizer.state_dict(), "step": step + 1}
                save(state, checkpoint)
                saved_at = time.monotonic()
    network.zero_grad()
