"""A transformer with a head for the whole message and a head for each token."""

import torch
from tokenizers import Tokenizer
from transformers import AutoModel, AutoTokenizer, BertConfig, BertModel, PreTrainedModel
from transformers.utils import logging

from presend.categories import CATEGORIES, MISOGYNY_TYPES
from presend.errors import StorageError

PRETRAINED = "sentence-transformers/all-MiniLM-L6-v2"
# The risk and each category, then each type of misogyny.
SCORES = 1 + len(CATEGORIES)
OUTPUTS = SCORES + len(MISOGYNY_TYPES)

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
        states = self.body(input_ids=ids, attention_mask=mask).last_hidden_state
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


def quick_arithmetic() -> torch.autocast:
    """16-bit products: three times faster where the processor has them, and slower elsewhere."""
    features = torch.cpu.get_capabilities()
    is_native = any(features.get(name) for name in ("avx512_bf16", "amx_bf16"))
    return torch.autocast("cpu", torch.bfloat16, enabled=is_native)


def blank(shape: dict[str, int]) -> Network:
    return Network(BertModel(BertConfig(**shape, **_SETTINGS), add_pooling_layer=False))
