"""The fine-tuned transformer: one pass scores a text and each of its words."""

import math
from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from presend.errors import BundleError
from presend.models.interface import Output, WordOdds


class Encoder:
    def __init__(self, session: Any, tokenizer: Any, name: str) -> None:
        self._session, self._tokenizer = session, tokenizer
        # A model that loads but can't answer must be refused now, while the last one still serves.
        try:
            self.output_count = len(self._score_one("hello").values)
        except Exception as error:
            raise BundleError(f"{name} doesn't run as presend's encoder: {error}") from error

    def score(self, texts: Sequence[str]) -> list[Output]:
        # The graph has no attention mask, so it can't take padded batches.
        return list(map(self._score_one, texts))

    def _score_one(self, text: str) -> Output:
        encoding = self._tokenizer.encode(text)
        ids = np.array([encoding.ids], np.int64)
        message_odds, token_odds = self._session.run(("message", "tokens"), {"ids": ids})
        if not math.isfinite(sum(values := message_odds.tolist()[0])):
            raise BundleError("the encoder gave a score that is not a number")
        return Output(values, partial(_words, encoding, token_odds[0, :, 0]))


def _words(encoding: Any, token_odds: np.ndarray) -> list[WordOdds]:
    tokens: dict[int, list[int]] = {}
    for index, word in enumerate(encoding.word_ids):
        if word is not None:
            tokens.setdefault(word, []).append(index)
    offsets, odds = encoding.offsets, token_odds.tolist()
    return [
        (offsets[own[0]][0], offsets[own[-1]][1], sum(odds[i] for i in own) / len(own))
        for own in tokens.values()
    ]
