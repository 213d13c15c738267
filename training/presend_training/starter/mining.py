"""Harmless rows that teach the encoder the most: its own false alarms, and bare fragments."""

import random
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from tokenizers import Tokenizer

from presend.runtime.progress import say
from presend_training.encoder.batches import infer
from presend_training.encoder.losses import scores_of
from presend_training.encoder.network import SCORES, Network
from presend_training.encoder.targets import TrainingRow

# Past the upper score, text that was presumed harmless, or free of signals, usually isn't.
_RISKS, _SIGNAL_SCORES = (0.12, 0.93), (0.25, 0.9)
_SIGNAL_WEIGHT = 0.5
_MOST_WORDS_IN_A_FRAGMENT = 3


def false_alarms(
    network: Network, tokenizer: Tokenizer, rows: Sequence[TrainingRow]
) -> list[TrainingRow]:
    scores = infer(network, tokenizer, rows, lambda out: scores_of(out.message), "Mining").sigmoid()
    risks, signals = scores[:, 0].tolist(), scores[:, SCORES:].amax(1).tolist()
    mined = []
    for row, risk, signal in zip(rows, risks, signals, strict=True):
        if _RISKS[0] < risk < _RISKS[1]:
            mined.append(row)
        elif _SIGNAL_SCORES[0] < signal < _SIGNAL_SCORES[1] and risk < _RISKS[1]:
            mined.append(_without_signals(row))
    say(f"{len(mined):,} of {len(rows):,} harmless rows score too high, and are trained on.")
    return mined


def fragments(rows: Sequence[TrainingRow], chance: random.Random) -> list[TrainingRow]:
    """People send a word or two at a time, but most of our rows that short have a label."""
    cut = []
    for row in rows:
        words = row.text.split()
        start, size = chance.randrange(len(words)), chance.randint(1, _MOST_WORDS_IN_A_FRAGMENT)
        text = " ".join(words[start : start + size])
        cut.append(replace(_without_signals(row), text=text, language=-1))
    return cut


def _without_signals(row: TrainingRow) -> TrainingRow:
    weights = row.weights.copy()
    weights[SCORES:] = np.maximum(weights[SCORES:], _SIGNAL_WEIGHT)
    return replace(row, weights=weights)
