"""A transformer with heads for the message, for each token, for the language and for exits."""

import os
from collections.abc import Mapping
from copy import deepcopy
from typing import NamedTuple

import torch
from transformers import BertConfig, BertModel, PreTrainedModel

from presend.models.categories import CATEGORIES, LANGUAGES, MISOGYNY_TYPES, SIGNALS

# The message head gives the risk and each category, each type of misogyny, and each signal.
SCORES = 1 + len(CATEGORIES)
FIRST_SIGNAL = SCORES + len(MISOGYNY_TYPES)
OUTPUTS = FIRST_SIGNAL + len(SIGNALS)
# Plainly harmless text may leave after these layers. The first also feeds the language head.
EXIT_LAYERS = 2, 4, 7
_EXIT_WIDTH = 96
# A piece's own odds of each language start at zero, and must grow large in a few visits.
PIECE_SCALE = 100.0

# oneDNN compiles a kernel for each shape of batch and layer. By default it keeps too few of them,
# and compiling takes a third of the training.
os.environ.setdefault("ONEDNN_PRIMITIVE_CACHE_CAPACITY", "16384")

SETTINGS = {
    # In so few passes dropout only slows the learning.
    "hidden_dropout_prob": 0.0,
    "attention_probs_dropout_prob": 0.0,
    # On short rows, the fused kernel's backward pass takes as long as the rest of the network.
    "attn_implementation": "eager",
}


class Outputs(NamedTuple):
    """Log-odds."""

    message: torch.Tensor
    tokens: torch.Tensor
    # From the pieces themselves, and from an early layer. They learn apart, and are averaged.
    languages: tuple[torch.Tensor, torch.Tensor]
    # For each exit, its estimate of `message`, and then its gate.
    exits: list[torch.Tensor]


class Network(torch.nn.Module):  # type: ignore[misc]
    def __init__(self, body: PreTrainedModel, outputs: int = OUTPUTS) -> None:
        """An encoder from before there were signals has fewer `outputs`, and tells no language."""
        super().__init__()
        self.body, self.has_signals = body, outputs > FIRST_SIGNAL
        self.body.embeddings.word_embeddings.weight.requires_grad_(False)
        width, linear = body.config.hidden_size, torch.nn.Linear
        self.message_head, self.token_head = linear(2 * width, outputs), linear(width, 1)
        self.language_head = linear(2 * width, len(LANGUAGES))
        self.piece_languages = torch.nn.Embedding(body.config.vocab_size, len(LANGUAGES))
        torch.nn.init.zeros_(self.piece_languages.weight)
        self.exit_layers = [layer for layer in EXIT_LAYERS if layer < body.config.num_hidden_layers]
        self.exits = torch.nn.ModuleList(
            torch.nn.Sequential(
                linear(2 * width, _EXIT_WIDTH), torch.nn.ReLU(), linear(_EXIT_WIDTH, outputs + 1)
            )
            for _ in self.exit_layers
        )
        # These read each token before the pooling, so that one word can keep a text from leaving.
        self.cues = torch.nn.ModuleList(linear(width, _EXIT_WIDTH) for _ in self.exit_layers)
        for parameter in self.cues.parameters():
            torch.nn.init.normal_(parameter, std=0.002)

    def forward(self, ids: torch.Tensor, mask: torch.Tensor) -> Outputs:
        with torch.autocast("cpu", torch.bfloat16, enabled=_has_16_bit_products()):
            layers = self.body(ids, mask, output_hidden_states=True).hidden_states
        last, first = layers[-1].float(), layers[min(EXIT_LAYERS[0], len(layers) - 1)]
        pieces = (self.piece_languages(ids) * mask.unsqueeze(-1)).sum(1) / mask.sum(1, True)
        exits = []
        for head, cues, layer in zip(self.exits, self.cues, self.exit_layers, strict=True):
            states = layers[layer].float()
            exits.append(head[1:](head[0](_pooled(states, mask)) + _highest(cues(states), mask)))
        return Outputs(
            self.message_head(_pooled(last, mask)),
            self.token_head(last).squeeze(-1),
            # Detached, since the body transfers best if it reads all languages alike.
            (PIECE_SCALE * pieces, self.language_head(_pooled(first.detach(), mask))),
            exits,
        )


def _pooled(states: torch.Tensor, mask: torch.Tensor) -> torch.Tensor:
    states, present = states.float(), mask.unsqueeze(-1).bool()
    mean = (states * present).sum(1) / present.sum(1)
    # The mean alone would let small talk dilute one cruel clause.
    return torch.cat([mean, _highest(states, mask)], 1)


def _highest(states: torch.Tensor, mask: torch.Tensor) -> torch.Tensor:
    return states.masked_fill(mask.unsqueeze(-1) == 0, -1e4).max(1).values


def working_copy(network: Network) -> Network:
    """Its matrices are cut to 16 bits once, where that is quicker, and not again for each batch."""
    copy: Network = deepcopy(network)
    for module in copy.body.modules():
        if isinstance(module, torch.nn.Linear) and _has_16_bit_products():
            module.bfloat16()
    return copy


def _has_16_bit_products() -> bool:
    features = torch.cpu.get_capabilities()
    return any(features.get(name) for name in ("avx512_bf16", "amx_bf16"))


def with_weights(shape: dict[str, int], weights: Mapping[str, torch.Tensor]) -> Network:
    """The weights may be a pruned network's, whose layers each have their own widths."""
    body = BertModel(BertConfig(**shape, **SETTINGS), add_pooling_layer=False)
    network = Network(body, len(weights["message_head.bias"]))
    for name, module in body.named_modules(prefix="body"):
        if isinstance(module, torch.nn.Linear):
            module.out_features, module.in_features = size = weights[f"{name}.weight"].shape
            module.weight = torch.nn.Parameter(torch.empty(size))
            module.bias = torch.nn.Parameter(torch.empty(module.out_features))
    for layer in body.encoder.layer:
        attention = layer.attention.self
        attention.all_head_size = attention.query.out_features
        attention.num_attention_heads = attention.all_head_size // attention.attention_head_size
    # Heads that the weights lack start afresh.
    own = network.state_dict()
    network.load_state_dict({name: weights.get(name, tensor) for name, tensor in own.items()})
    return network
