"""From rows to the lessons of one stage."""

import random
from collections.abc import Sequence

from presend.dictionary.matcher import Dictionary
from presend.text.english import English
from presend_training.encoder.targets import Lesson, lessons
from presend_training.encoder.variations import vary
from presend_training.example import Example
from presend_training.progress import tracked

_SMALL_TALK_CHARACTERS = range(15, 70)


def prepare(examples: Sequence[Example], dictionary: Dictionary, english: English) -> list[Lesson]:
    rows = tracked(examples, "Preparing", len(examples))
    return [lesson for example in rows for lesson in lessons(example, dictionary, english)]


def interleave(
    focus: Sequence[Lesson], passes: int, replay: Sequence[Lesson], seed: int
) -> list[Lesson]:
    """Several varied passes over `focus`, with `replay` spread evenly through them."""
    chance = random.Random(seed)
    small_talk = [
        lesson.text
        for lesson in replay
        if lesson.spans == ()
        and not lesson.targets.any()
        and len(lesson.text) in _SMALL_TALK_CHARACTERS
    ]
    mixed = []
    for number in range(passes):
        one_pass = [
            vary(lesson, small_talk if len(small_talk) > 1 else (), chance) for lesson in focus
        ]
        one_pass += replay[number::passes]
        chance.shuffle(one_pass)
        mixed += one_pass
    return mixed


def shuffled_passes(lessons: Sequence[Lesson], passes: int, seed: int) -> list[Lesson]:
    chance = random.Random(seed)
    return [lesson for _ in range(passes) for lesson in chance.sample(lessons, len(lessons))]
