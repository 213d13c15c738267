import pytest

from presend.dictionary.preprocessor import Preprocessor
from presend.text.clean import lemmatize
from presend.text.cleaners import CLEANERS


@pytest.fixture
def cleaned(starter_bundle):
    return Preprocessor(starter_bundle.dictionary, CLEANERS[1]).clean


@pytest.mark.parametrize(
    ("typed", "lemmas"),
    [
        ("She HATED the dogs", "she hate the dog"),
        ("I don't hate u", "i don't hate u"),
        ("the women were running", "the woman be run"),
        ("nice🔥🔥", "nice fire"),
        ("👨‍👩‍👧 day", "man woman girl day"),
        ("call 07700 900123 or a.b@example.com", "call phone or email"),
        ("see https://example.com/x?y=1 now", "see link now"),
        ("you 1d10t", "you idiot"),
        ("s t u p i d and stuuuupid", "stupid and stupid"),
        ("what the f*ck", "what the fuck"),
        ("sooo goood", "so good"),
        ("room 455 at 5pm on the 1st", "room 455 at 5pm on the 1st"),
    ],
)
def test_what_a_forest_reads(cleaned, starter_bundle, typed, lemmas):
    assert lemmatize(cleaned(typed).text, starter_bundle.english) == lemmas


def test_a_rewritten_word_maps_back_to_what_was_typed(cleaned):
    typed = "😂 you 1d10ttttt, ok"
    text = cleaned(typed)
    start = text.text.index("ok")
    assert typed[slice(*text.original_span(start, start + 2))] == "ok"


@pytest.mark.parametrize("unit", ["!", "!?", "😀", "😀😂", "👨\u200d", " ", "\u0301", "a"])
def test_a_wall_of_repeats_shrinks_to_little(cleaned, unit):
    assert len(cleaned("hi " + unit * 2500).text) < 2000


def test_no_word_is_too_long_for_the_tokenizer(cleaned):
    assert max(map(len, cleaned("abcdefg" * 50).text.split())) <= 30
