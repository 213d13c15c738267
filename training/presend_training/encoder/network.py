"""MiniLM with a head for the whole message and a head for each token."""

import torch
from tokenizers import Tokenizer
from transformers import AutoTokenizer, BertConfig, BertModel
from transformers.utils import logging

from presend.categories import CATEGORIES, MISOGYNY_TYPES
from presend.errors import StorageError

PRETRAINED = "sentence-transformers/all-MiniLM-L6-v2"
# The risk and each category, then each type of misogyny.
SCORES = 1 + len(CATEGORIES)
OUTPUTS = SCORES + len(MISOGYNY_TYPES)

# In so few passes dropout only slows the learning.
_NO_DROPOUT = {"hidden_dropout_prob": 0.0, "attention_probs_dropout_prob": 0.0}


class Network(torch.nn.Module):  # type: ignore[misc]
    def __init__(self, body: BertModel) -> None:
        super().__init__()
        self.body = body
        self.body.embeddings.word_embeddings.weight.requires_grad_(False)
        self.message_head = torch.nn.Linear(2 * body.config.hidden_size, OUTPUTS)
        self.token_head = torch.nn.Linear(body.config.hidden_size, 1)

    def forward(self, ids: torch.Tensor, mask: torch.Tensor) -> tuple[torch.Tensor, torch.Tensor]:
        states = self.body(input_ids=ids, attention_mask=mask).last_hidden_state
        present = mask.unsqueeze(-1).bool()
        mean = (states * present).sum(1) / present.sum(1)
        # The mean alone would let small talk dilute one cruel clause.
        peak = states.masked_fill(~present, -1e4).amax(1)
        return self.message_head(torch.cat([mean, peak], 1)), self.token_head(states).squeeze(-1)


def pretrained() -> tuple[Network, Tokenizer]:
    logging.set_verbosity_error()
    try:
        body = BertModel.from_pretrained(PRETRAINED, add_pooling_layer=False, **_NO_DROPOUT)
        tokenizer = AutoTokenizer.from_pretrained(PRETRAINED).backend_tokenizer
    except OSError as error:
        raise StorageError(f"can't download {PRETRAINED}: {error}") from error
    return Network(body), tokenizer


def blank(shape: dict[str, int]) -> Network:
    return Network(BertModel(BertConfig(**shape, **_NO_DROPOUT), add_pooling_layer=False))
