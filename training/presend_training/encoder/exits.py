"""Early exits: small heads that let plainly harmless text skip the encoder's later layers."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np
import torch
from tokenizers import Tokenizer
from torch.nn import functional

from presend.runtime.progress import say, tracked
from presend_training.encoder.batches import Tokenized, as_tensors, plan_batches
from presend_training.encoder.network import OUTPUTS, SCORES, Network, mixed_precision, pooled
from presend_training.encoder.targets import TrainingRow

# Each gate takes time too, and a third one costs more than it saves.
_AFTER_LAYERS = 2, 4
_WIDTH, _PASSES, _BATCH = 96, 12, 256
# No exit lets through a tuning row with a score above these log-odds. Allowing even one in a
# thousand costs real recall: the rows lost are the subtle ones of private chat.
_NEARLY_FLAGGED = -0.5


@dataclass(frozen=True)
class Exit:
    after_layer: int
    # Two linear layers. They give a guess at the network's outputs, and then the gate's log-odds.
    weights: dict[str, np.ndarray]
    # Text leaves here if its gate is under this.
    cut: float


def fit_exits(
    network: Network,
    tokenizer: Tokenizer,
    fitting: Sequence[TrainingRow],
    tuning: Sequence[TrainingRow],
) -> list[Exit]:
    """The heads copy the finished network, which they leave unchanged. No label is used."""
    inputs, outputs = _read(network, tokenizer, fitting)
    held_inputs, held_outputs = _read(network, tokenizer, tuning)
    matters = held_outputs[:, :SCORES].amax(1) > _NEARLY_FLAGGED
    exits = []
    for index, layer in enumerate(_AFTER_LAYERS if matters.any() else ()):
        head = _fit_head(inputs[:, index], outputs)
        with torch.no_grad():
            gates = head(held_inputs[:, index])[:, OUTPUTS]
        cut = float(gates[matters].min())
        say(f"After layer {layer}, {(gates < cut).float().mean():.0%} of the tuning rows can exit.")
        exits.append(Exit(layer, {name: w.numpy() for name, w in head.state_dict().items()}, cut))
    return exits


def _read(
    network: Network, tokenizer: Tokenizer, rows: Sequence[TrainingRow]
) -> tuple[torch.Tensor, torch.Tensor]:
    """For each row, the pooled states at each exit, and the network's outputs."""

    def read(rows: list[Tokenized]) -> tuple[torch.Tensor, torch.Tensor]:
        batch = as_tensors(rows, {})
        with torch.no_grad(), mixed_precision():
            layers = network.layers(batch.ids, batch.mask)
            pools = [pooled(layers[layer], batch.mask) for layer in _AFTER_LAYERS]
            outputs = network.message_head(pooled(layers[-1], batch.mask))
        return torch.stack(pools, 1).float(), outputs.float()

    batches = plan_batches(rows, tokenizer, 0, scale=2)
    with ThreadPoolExecutor(2, "", torch.set_num_threads, (1,)) as pool:
        done = tracked(pool.map(read, batches), "Fitting the exits", len(batches), "batch")
        inputs, outputs = zip(*done, strict=True)
    return torch.cat(inputs), torch.cat(outputs)


def _fit_head(inputs: torch.Tensor, outputs: torch.Tensor) -> torch.nn.Sequential:
    torch.manual_seed(0)
    first, last = torch.nn.Linear(inputs.shape[1], _WIDTH), torch.nn.Linear(_WIDTH, OUTPUTS + 1)
    head, centre = torch.nn.Sequential(first, torch.nn.ReLU(), last), inputs.mean(0)
    last.bias.data[:OUTPUTS] = outputs.mean(0)
    alarms = (outputs[:, :SCORES].amax(1) + 1).sigmoid()
    optimizer = torch.optim.AdamW(head.parameters(), weight_decay=0.1)
    batches = [rows for _ in range(_PASSES) for rows in torch.randperm(len(inputs)).split(_BATCH)]
    for step, rows in enumerate(batches):
        guess = head(inputs[rows] - centre)
        loss = functional.binary_cross_entropy_with_logits(guess[:, OUTPUTS], alarms[rows])
        loss = loss + 0.1 * functional.mse_loss(guess[:, :OUTPUTS], outputs[rows])
        optimizer.param_groups[0]["lr"] = 2e-3 * (1 - step / len(batches))
        optimizer.zero_grad()
        loss.backward()
        optimizer.step()
    first.bias.data -= first.weight.data @ centre
    return head
