"""The published encoder, with its vocabulary cut to the characters that cleaner 2 leaves."""

import json
import re
from pathlib import Path

import torch
from huggingface_hub import hf_hub_download
from transformers import AutoModel
from transformers.utils import logging

from presend.errors import StorageError
from presend_training.encoder.network import SETTINGS, Network

NAME = "sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2"
REVISION = "e8f8c211226b894fcb81acc59f3b34ba3efd5f42"

# Pieces are kept by script. Those that training happens to see would miss too many words.
_KEPT = re.compile("<.+>|▁?[!-@\\[-~àáâãäçèéêëìíîïñòóôõöùúûü\u0900-\u097f£€¿¡₹]*")
# The published tokenizer takes "idiot," for one word, and a span should leave out the comma.
_SIGNS = {
    "type": "Split",
    "pattern": {"Regex": r"▁?[^\p{L}\p{N}\p{M}▁]+"},
    "behavior": "Isolated",
    "invert": False,
}


def pretrained() -> tuple[Network, bytes]:
    """The network, and its tokenizer's file."""
    logging.set_verbosity_error()
    try:
        body = AutoModel.from_pretrained(
            NAME, revision=REVISION, add_pooling_layer=False, **SETTINGS
        )
        path = hf_hub_download(NAME, "tokenizer.json", revision=REVISION)
    except OSError as error:
        raise StorageError(f"can't download {NAME}: {error}") from error
    tokenizer = json.loads(Path(path).read_bytes())
    pieces = tokenizer["model"]["vocab"]
    kept = [index for index, (piece, _) in enumerate(pieces) if _KEPT.fullmatch(piece)]
    tokenizer["model"]["vocab"] = [(pieces[i][0], round(pieces[i][1], 3)) for i in kept]
    tokenizer["added_tokens"] = [
        t for t in tokenizer["added_tokens"] if kept[t["id"] :][:1] == [t["id"]]
    ]
    tokenizer["normalizer"] = None
    tokenizer["pre_tokenizer"]["pretokenizers"].append(_SIGNS)

    table = body.get_input_embeddings().weight[kept]
    body.set_input_embeddings(torch.nn.Embedding.from_pretrained(table.detach()))
    body.config.vocab_size = len(kept)
    return Network(body), json.dumps(tokenizer, ensure_ascii=False, separators=(",", ":")).encode()
