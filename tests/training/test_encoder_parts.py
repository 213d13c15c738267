"""The parts of the starter's recipe that need no training."""

import random

import numpy as np
import pytest

from needs import needs_torch
from presend.models.categories import CATEGORIES, SIGNALS
from presend_training.encoder.hinglish import romanized
from presend_training.encoder.targets import TrainingRow

SCORES = 1 + len(CATEGORIES)
WIDTH = SCORES + len(SIGNALS)


@pytest.mark.parametrize(
    ("hindi", "spellings"),
    [
        ("कल", {"kal"}),
        ("तुम", {"tum"}),
        ("मिलते", {"milte"}),
        ("दोस्त", {"dost"}),
        ("नाम", {"nam", "naam"}),
        ("ok कल।", {"ok kal."}),
    ],
)
def test_hindi_is_spelled_as_people_text_it(hindi, spellings):
    assert {romanized(hindi, random.Random(seed)) for seed in range(30)} == spellings


@needs_torch
def test_a_fragment_is_harmless_and_has_no_signal_or_language():
    from presend_training.starter import mining

    row = TrainingRow("see you at the station", np.zeros(WIDTH), np.zeros(WIDTH), language=0)
    pieces = mining.fragments([row] * 50, random.Random(0))
    assert {len(piece.text.split()) for piece in pieces} == {1, 2, 3}
    assert all(piece.text in row.text and piece.language == -1 for piece in pieces)
    assert all(piece.weights[SCORES:].all() and not piece.targets.any() for piece in pieces)
    assert not row.weights.any()


@needs_torch
def test_an_exit_keeps_what_is_rightly_reported_and_lets_false_alarms_out():
    from presend_training.encoder import exits

    # A false alarm, a miss, a row with a signal, and two harmful rows.
    gates = np.array([[-9.0], [-8.0], [-2.0], [-1.0], [3.0]])
    odds, targets = np.full((5, WIDTH), -5.0), np.zeros((5, WIDTH))
    odds[[0, 3, 4], 0], targets[[1, 3, 4], 0] = 5, 1
    odds[2, SCORES] = targets[2, SCORES] = 1
    assert exits.cuts_for(gates, odds, targets, exits.AllowedLoss()) == [-2.0]
    assert exits.cuts_for(gates[3:], odds[3:], targets[3:], exits.AllowedLoss()) == [-1.0]
    assert exits.cuts_for(gates[3:], odds[3:], targets[3:], exits.AllowedLoss(1)) == [3.0]
    assert exits.cuts_for(gates[:2], odds[:2], targets[:2], exits.AllowedLoss()) == [-np.inf]
