"""A transformer with a head for the whole message and a head for each token."""

import os
from collections.abc import Mapping
from copy import deepcopy

import torch
from tokenizers import Tokenizer
from transformers import AutoModel, AutoTokenizer, BertConfig, BertModel, PreTrainedModel
from transformers.utils import logging

from presend.errors import StorageError
from presend.models.categories import CATEGORIES, MISOGYNY_TYPES

PRETRAINED = "sentence-transformers/all-MiniLM-L6-v2"
# The risk and each category, then each type of misogyny.
SCORES = 1 + len(CATEGORIES)
OUTPUTS = SCORES + len(MISOGYNY_TYPES)

# oneDNN compiles a kernel for each shape of batch and layer. By default it keeps too few of them,
# and compiling takes a third of the training.
os.environ.setdefault("ONEDNN_PRIMITIVE_CACHE_CAPACITY", "16384")

_SETTINGS = {
    # In so few passes dropout only slows the learning.
    "hidden_dropout_prob": 0.0,
    "attention_probs_dropout_prob": 0.0,
    # On short rows, the fused kernel's backward pass takes as long as the rest of the network.
    "attn_implementation": "eager",
}


class Network(torch.nn.Module):  # type: ignore[misc]
    def __init__(self, body: PreTrainedModel) -> None:
        super().__init__()
        self.body = body
        self.body.embeddings.word_embeddings.weight.requires_grad_(False)
        self.message_head = torch.nn.Linear(2 * body.config.hidden_size, OUTPUTS)
        self.token_head = torch.nn.Linear(body.config.hidden_size, 1)

    def forward(self, ids: torch.Tensor, mask: torch.Tensor) -> tuple[torch.Tensor, torch.Tensor]:
        return self.heads(self.body(input_ids=ids, attention_mask=mask).last_hidden_state, mask)

    def layers(self, ids: torch.Tensor, mask: torch.Tensor) -> tuple[torch.Tensor, ...]:
        """The tokens' states after the embedding, and after each layer."""
        return tuple(self.body(ids, mask, output_hidden_states=True).hidden_states)

    def heads(self, states: torch.Tensor, mask: torch.Tensor) -> tuple[torch.Tensor, torch.Tensor]:
        return self.message_head(pooled(states, mask)), self.token_head(states).squeeze(-1)


def pooled(states: torch.Tensor, mask: torch.Tensor) -> torch.Tensor:
    present = mask.unsqueeze(-1).bool()
    mean = (states * present).sum(1) / present.sum(1)
    # The mean alone would let small talk dilute one cruel clause.
    return torch.cat([mean, states.masked_fill(~present, -1e4).amax(1)], 1)


def download(name: str) -> tuple[PreTrainedModel, Tokenizer]:
    logging.set_verbosity_error()
    try:
        body = AutoModel.from_pretrained(name, add_pooling_layer=False, **_SETTINGS)
        return body, AutoTokenizer.from_pretrained(name).backend_tokenizer
    except OSError as error:
        raise StorageError(f"can't download {name}: {error}") from error


def pretrained() -> tuple[Network, Tokenizer]:
    body, tokenizer = download(PRETRAINED)
    return Network(body), tokenizer


def mixed_precision() -> torch.autocast:
    """16-bit products: three times faster where the processor has them, and slower elsewhere."""
    return torch.autocast("cpu", torch.bfloat16, enabled=_has_16_bit_products())


def frozen_copy(network: Network) -> Network:
    """For inference only. Its weights are cut to 16 bits once, and not again for each batch."""
    copy: Network = deepcopy(network).requires_grad_(False)
    for module in copy.body.modules():
        if isinstance(module, torch.nn.Linear) and _has_16_bit_products():
            module.bfloat16()
    return copy


def _has_16_bit_products() -> bool:
    features = torch.cpu.get_capabilities()
    return any(features.get(name) for name in ("avx512_bf16", "amx_bf16"))


def blank(shape: dict[str, int]) -> Network:
    return Network(BertModel(BertConfig(**shape, **_SETTINGS), add_pooling_layer=False))


def resize(network: Network, weights: Mapping[str, torch.Tensor]) -> None:
    """Load weights that may be a pruned network's, whose layers each have their own widths."""
    for name, module in network.named_modules():
        if isinstance(module, torch.nn.Linear):
            module.out_features, module.in_features = shape = weights[f"{name}.weight"].shape
            module.weight = torch.nn.Parameter(torch.empty(shape))
            module.bias = torch.nn.Parameter(torch.empty(module.out_features))
    for layer in network.body.encoder.layer:
        attention = layer.attention.self
        attention.all_head_size = attention.query.out_features
        attention.num_attention_heads = attention.all_head_size // attention.attention_head_size
    network.load_state_dict(weights)
