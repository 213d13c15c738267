"""The fine-tuned transformer: one pass scores a text and each of its words."""

from collections import defaultdict
from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from presend.errors import BundleError
from presend.models.interface import Output, WordOdds

_TOKENS_PER_RUN = 512
# Words take about a token for four bytes, and noise up to one for each. The limit bounds the time.
_FREE_TOKENS, _TOKENS_PER_BYTE = 24, 0.28


class Encoder:
    def __init__(self, session: Any, tokenizer: Any, name: str) -> None:
        self._session, self._tokenizer = session, tokenizer
        # A model that loads but can't answer must be refused now, while the last one still serves.
        try:
            # The graphs of bundle format 1 take one whole text at a time.
            self._takes_batches = session.get_inputs()[0].shape[0] != 1
            self.output_count = len(self.score(["hello"])[0].values)
        except Exception as error:
            raise BundleError(f"{name} doesn't run as presend's encoder: {error}") from error

    def score(self, texts: Sequence[str]) -> list[Output]:
        """Texts of equal length run together. With no padding, none can affect another's score."""
        encodings = list(map(self._encode, texts))
        by_length = defaultdict(list)
        for index, encoding in enumerate(encodings):
            by_length[len(encoding)].append(index)
        outputs: dict[int, Output] = {}
        for length, indexes in by_length.items():
            size = max(_TOKENS_PER_RUN // length, 1) if self._takes_batches else 1
            for start in range(0, len(indexes), size):
                batch = indexes[start : start + size]
                outputs.update(zip(batch, self._run([encodings[i] for i in batch]), strict=True))
        return [outputs[index] for index in range(len(texts))]

    def _encode(self, text: str) -> Any:
        encoding = self._tokenizer.encode(text)
        excess = len(encoding) - _FREE_TOKENS - _TOKENS_PER_BYTE * len(text.encode())
        if excess <= 0 or not self._takes_batches:
            return encoding
        # The words with the fewest letters for their tokens are left out, as spaces.
        words = [(*_range_of(encoding, own), len(own)) for own in _tokens_by_word(encoding)]
        kept = list(text)
        for start, end, count in sorted(words, key=lambda word: (word[1] - word[0]) / word[2]):
            if excess > 0:
                kept[start:end], excess = " " * (end - start), excess - count
        return self._tokenizer.encode("".join(kept))

    def _run(self, encodings: list[Any]) -> list[Output]:
        ids = np.array([encoding.ids for encoding in encodings], np.int64)
        message_odds, token_odds = self._session.run(("message", "tokens"), {"ids": ids})
        if not np.isfinite(message_odds).all():
            raise BundleError("the encoder gave a score that is not a number")
        rows = zip(message_odds.tolist(), encodings, token_odds, strict=True)
        return [Output(values, partial(_words, each, odds)) for values, each, odds in rows]


def _words(encoding: Any, token_odds: np.ndarray) -> list[WordOdds]:
    odds = token_odds[:, 0].tolist()
    return [
        (*_range_of(encoding, own), sum(odds[index] for index in own) / len(own))
        for own in _tokens_by_word(encoding)
    ]


def _tokens_by_word(encoding: Any) -> list[list[int]]:
    tokens = defaultdict(list)
    for index, word in enumerate(encoding.word_ids):
        if word is not None:
            tokens[word].append(index)
    return list(tokens.values())


def _range_of(encoding: Any, tokens: list[int]) -> tuple[int, int]:
    return encoding.token_to_chars(tokens[0])[0], encoding.token_to_chars(tokens[-1])[1]
