"""From examples to the training rows of one stage."""

import random
from collections.abc import Sequence

from presend.dictionary.preprocessor import Preprocessor
from presend.files.example import Example
from presend.runtime.progress import tracked
from presend_training.encoder.augmentation import augment
from presend_training.encoder.targets import TrainingRow, training_rows

_SMALL_TALK_CHARACTERS = range(12, 85)


def prepare(examples: Sequence[Example], preprocessor: Preprocessor) -> list[TrainingRow]:
    each = tracked(examples, "Preparing", len(examples))
    return [row for example in each for row in training_rows(example, preprocessor)]


def interleave(
    focus: Sequence[TrainingRow], passes: int, replay: Sequence[TrainingRow], seed: int
) -> list[TrainingRow]:
    """Several augmented passes over `focus`, with `replay` spread evenly through them."""
    chance = random.Random(seed)
    small_talk = [
        row
        for row in replay
        if row.spans == () and not row.targets.any() and len(row.text) in _SMALL_TALK_CHARACTERS
    ]
    mixed = []
    for number in range(passes):
        one_pass = [
            augment(row, small_talk if len(small_talk) > 1 else (), chance) for row in focus
        ]
        one_pass += replay[number::passes]
        chance.shuffle(one_pass)
        mixed += one_pass
    return mixed
