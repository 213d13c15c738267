"""A network eight times the encoder's size. It is too slow to serve, so it only teaches."""

import torch
from tokenizers import Tokenizer

from presend_training.encoder.network import Network, download

TEACHER = "sentence-transformers/all-mpnet-base-v2"
_FROZEN_LAYERS = 4
_SPECIAL_TOKENS = {"[CLS]": "<s>", "[SEP]": "</s>", "[PAD]": "<pad>"}


class Teacher(Network):
    """Has the encoder's word pieces under other numbers, so it takes the encoder's batches."""

    def __init__(self, student_tokenizer: Tokenizer) -> None:
        body, own = download(TEACHER)
        super().__init__(body)
        for part in (body.embeddings, *body.encoder.layer[:_FROZEN_LAYERS]):
            part.requires_grad_(False)
        body.encoder.relative_attention_bias.requires_grad_(False)
        pieces = map(student_tokenizer.id_to_token, range(student_tokenizer.get_vocab_size()))
        self._own_ids = torch.tensor([own.token_to_id(_SPECIAL_TOKENS.get(p, p)) for p in pieces])

    def forward(self, ids: torch.Tensor, mask: torch.Tensor) -> tuple[torch.Tensor, torch.Tensor]:
        return super().forward(self._own_ids[ids], mask)
