"""What the encoder is taught. None of this needs torch."""

import random

import pytest

from presend.files.example import Example
from presend.models.categories import CATEGORIES, SIGNALS
from presend_training.encoder.augmentation import augment
from presend_training.encoder.targets import training_rows


@pytest.fixture
def taught(starter_bundle):
    return lambda example: list(training_rows(example, starter_bundle.preprocessor))


def labelled(training_row):
    names = ("risk", *CATEGORIES)
    return {
        n: t
        for n, t, w in zip(names, training_row.targets.tolist(), training_row.weights, strict=False)
        if w
    }


def test_a_category_that_a_source_does_not_label_is_masked(taught):
    (training_row,) = taught(Example("some words", True, "edos", categories={"misogyny": 1.0}))
    assert labelled(training_row) == {"risk": 1, "misogyny": 1, "spam": 0, "profanity": 0}
    (training_row,) = taught(Example("some words", True, "team"))
    assert labelled(training_row) == {"risk": 1, "profanity": 0}


def test_swearing_is_never_taught_as_harmless_on_presumption(taught):
    (training_row,) = taught(Example("oh shit", False, "goemotions", group="presumed"))
    assert labelled(training_row) == {"profanity": 1, "spam": 0}


def test_spans_follow_the_text_through_cleaning_and_windows(taught):
    text = "😀 " + "A calm line of talk. " * 20 + "You 1d10t."
    start = text.index("1d10t")
    found = taught(Example(text, True, "toxic_spans", spans=((start, start + 5),)))
    assert [training_row.text[a:b] for training_row in found for a, b in training_row.spans] == [
        "idiot"
    ]


def test_spans_follow_the_text_through_variations(taught):
    (training_row,) = taught(
        Example("well, you're honestly a rat, right?", True, spans=((24, 27),))
    )
    chance = random.Random(0)
    small_talk = [taught(Example(text, False))[0] for text in ("nice day today", "see you soon!")]
    varied = [augment(training_row, small_talk, chance) for _ in range(300)]
    assert {each.text[a:b] for each in varied for a, b in each.spans} == {"rat"}
    assert len({each.text for each in varied}) > 30


def test_a_signal_is_taught_apart_from_the_risk(taught):
    (row,) = taught(Example("please stop", False, "private_chat", signals={"refusal": 1.0}))
    names = ("risk", *CATEGORIES, *SIGNALS)
    known = {n: t for n, t, w in zip(names, row.targets, row.weights, strict=True) if w}
    assert (known["risk"], known["refusal"], "flirting" in known) == (0, 1, False)
