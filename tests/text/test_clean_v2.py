"""Cleaner 2. Stored bundles depend on these exact outputs."""

import pytest

from presend.dictionary.preprocessor import Preprocessor
from presend.text.cleaners import CLEANERS


@pytest.fixture
def clean(starter_bundle):
    return Preprocessor(starter_bundle.dictionary, CLEANERS[2]).clean


@pytest.mark.parametrize(
    ("typed", "cleaned"),
    [
        ("we 🔥 ride 🔥 at 🔥 dawn", "we ride at dawn"),
        ("we_ride_at_dawn", "we ride at dawn"),
        ("we.ride.at.dawn", "we ride at dawn"),
        ("youarethebestperson", "you are the best person"),
        ("y r stpd", "~ you are stupid"),
        ("“see you there”", "see you there"),
        ('he said "go away"', 'he said "go away"'),
        ("so <b>ni</b>ce", "so nice"),
        ("sée yóu", "see you"),
        ("¿Dónde estás mañana?", "dónde estás mañana?"),
        ("आप कैसे हैं", "आप कैसे हैं"),
        ("look at example.com/a1", "look at link"),
        ("k thx", "k thx"),
        ("i wll fnd y and hlp y", "i ~ will find you and help you"),
        ("bldg C rm 220 x4", "bldg c rm 220 x4"),
        ("qxz zxq xqq zzx", "qxz zxq xqq zzx"),
        ("thanksforthelift,seeyoutomorrow", "thanks for the lift, see you tomorrow"),
        ("hmm brb", "hmm brb"),
        ("definitivamente", "definitivamente"),
        ("ok " + "a,i;u(" * 20 + " bye", "ok bye"),
        ("nice 😂😂", "nice :tears joy"),
    ],
)
def test_what_the_models_read(clean, typed, cleaned):
    assert clean(typed).text.strip() == cleaned


@pytest.mark.parametrize(
    "alike", [("👩‍🔧", "👨🏿‍🔧", "🧑‍🔧"), ("🧕", "👳‍♂️", "👨", "👵🏽"), ("👮‍♀️", "👮‍♂️", "👮")]
)
def test_pictures_of_people_read_alike(clean, alike):
    assert len({clean(f"that's me {emoji}").text for emoji in alike}) == 1


def test_each_restored_word_leads_back_to_what_was_typed(clean):
    typed = "ok: youarethebestperson"
    cleaned = clean(typed)
    start = cleaned.text.index("best")
    assert typed[slice(*cleaned.original_span(start, start + 4))].endswith("best")
