"""Makes the encoder narrower, by cutting the attention heads and neurons that matter least.

A cut is priced as in Optimal Brain Surgeon: what the remaining inputs of a projection can't stand
in for, weighed by how far that would move the scores. The other weights then compensate.
"""

from collections.abc import Sequence
from typing import Any

import torch
from tokenizers import Tokenizer

from presend.runtime.progress import tracked
from presend_training.encoder.batches import as_tensors, plan_batches
from presend_training.encoder.network import SCORES, Network, mixed_precision, resize
from presend_training.encoder.targets import TrainingRow

# As many weights as one attention head has, so that the two kinds of cut save about the same.
_NEURONS_PER_CUT = 64
_DAMPING = 1e-3


def prune(
    network: Network, tokenizer: Tokenizer, training_rows: Sequence[TrainingRow], weights: int
) -> None:
    """Cut until the layers' matrices hold at most `weights` numbers. No label is used."""
    parts = []
    for layer in network.body.encoder.layer:
        own = layer.attention.self
        feeders = own.query, own.key, own.value
        parts.append(_Part(feeders, layer.attention.output.dense, own.attention_head_size, 1))
        parts.append(_Part((layer.intermediate.dense,), layer.output.dense, 1, _NEURONS_PER_CUT))
    _observe(network, tokenizer, training_rows, parts)
    for part in parts:
        part.prepare()
    while sum(part.size for part in parts) > weights:
        min(parts, key=lambda part: part.price).cut()
    resize(network, network.state_dict() | _renamed(network, parts))


class _Part:
    """A layer's attention or its feed-forward half: units that one projection sums."""

    def __init__(self, feeders: Sequence[Any], projection: Any, width: int, at_once: int) -> None:
        self.projection, self._feeders = projection, feeders
        self._width, self._at_once = width, at_once
        outputs, inputs = projection.weight.shape
        # The last input is a constant 1, so that the bias can stand in for a unit too.
        self._input_moments = torch.zeros(inputs + 1, inputs + 1, dtype=torch.float64)
        self._sensitivity = torch.zeros(outputs, outputs, dtype=torch.float64)
        self._kept = torch.arange(inputs)
        self._tokens = 0.0

    @property
    def size(self) -> int:
        return len(self._kept) * len(self._sensitivity) * (1 + len(self._feeders))

    def note(self, inputs: torch.Tensor, gradients: torch.Tensor) -> None:
        # Tokens are weighted by their gradient, since most have no effect on the scores.
        influence = gradients.norm(dim=1, keepdim=True)
        inputs = torch.cat([inputs, torch.ones_like(influence)], 1)
        self._input_moments += (inputs * influence).T @ inputs
        self._sensitivity += gradients.T @ gradients
        self._tokens += float(influence.sum())

    def prepare(self) -> None:
        moments = self._input_moments / self._tokens
        moments.diagonal().add_(_DAMPING * moments.diagonal()[:-1].mean())
        self._inverse = torch.linalg.inv(moments)
        weight, bias = self.projection.weight.detach(), self.projection.bias.detach()
        self._weights = torch.cat([weight, bias[:, None]], 1).double()
        self._choose()

    def cut(self) -> None:
        gone = self._cheapest
        stays = torch.ones(len(self._inverse), dtype=torch.bool).index_fill(0, gone, False)
        slack = torch.linalg.solve(self._inverse[gone][:, gone], self._inverse[gone])
        self._weights = (self._weights - self._weights[:, gone] @ slack)[:, stays]
        self._inverse = (self._inverse - self._inverse[:, gone] @ slack)[stays][:, stays]
        self._kept = self._kept[stays[:-1]]
        self._choose()

    def weights(self) -> dict[Any, tuple[torch.Tensor, torch.Tensor]]:
        """Each linear layer's new weight and bias."""
        fed = {f: (f.weight[self._kept], f.bias[self._kept]) for f in self._feeders}
        return fed | {self.projection: (self._weights[:, :-1], self._weights[:, -1])}

    def _choose(self) -> None:
        units = torch.arange(len(self._kept)).view(-1, self._width)
        if len(units) <= self._at_once:
            self.price = float("inf")
            return
        harm = self._weights.T @ self._sensitivity @ self._weights

        def prices(groups: torch.Tensor) -> torch.Tensor:
            block = groups[:, :, None], groups[:, None, :]
            return torch.linalg.solve(self._inverse[block], harm[block]).diagonal(0, 1, 2).sum(1)

        self._cheapest = units[prices(units).argsort()[: self._at_once]].flatten()
        self.price = float(prices(self._cheapest[None]))


def _observe(
    network: Network, tokenizer: Tokenizer, training_rows: Sequence[TrainingRow], parts: list[_Part]
) -> None:
    seen: list[tuple[torch.Tensor, torch.Tensor]] = []
    hooks = [
        part.projection.register_forward_hook(lambda _, given, out: seen.append((given[0], out)))
        for part in parts
    ]
    chance = torch.Generator().manual_seed(0)
    batches = plan_batches(training_rows, tokenizer, 0, scale=2)
    for rows in tracked(batches, "Scoring units to prune", len(batches), "batch"):
        batch = as_tensors(rows, {})
        with mixed_precision():
            outputs, token_odds = network(batch.ids, batch.mask)
        odds = torch.cat([outputs[:, :SCORES], token_odds], 1).float()
        counted = torch.cat([torch.ones(len(rows), SCORES), batch.mask / 4], 1)
        # Noise on each score, scaled by its variance, samples the Fisher matrix.
        variance = (odds.detach() / 2).sigmoid() * (-odds.detach() / 2).sigmoid()
        noise = counted * variance.sqrt() * torch.randn(odds.shape, generator=chance)
        gradients = torch.autograd.grad((odds * noise).sum(), [output for _, output in seen])
        present = batch.mask.bool()
        for part, (inputs, _), gradient in zip(parts, seen, gradients, strict=True):
            part.note(inputs.detach()[present].float(), gradient[present].float())
        seen.clear()
    for hook in hooks:
        hook.remove()


def _renamed(network: Network, parts: list[_Part]) -> dict[str, torch.Tensor]:
    names = {module: name for name, module in network.named_modules()}
    return {
        f"{names[module]}.{kind}": tensor.detach().float()
        for part in parts
        for module, pair in part.weights().items()
        for kind, tensor in zip(("weight", "bias"), pair, strict=True)
    }
