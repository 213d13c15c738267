from collections import Counter

import pytest

from presend.files.example import Example
from presend_training.corpora.load import assemble, extend
from presend_training.corpora.row import Row
from presend_training.corpora.splits import hashed_split


def row(text, split="train", *, official=False, harmful=True, **fields):
    return Row(Example(text, harmful, split=split, **fields), official)


def kept(*rows):
    return [(example.text, example.split) for example in assemble(rows)]


def test_official_test_rows_all_stay_and_their_copies_go():
    assert kept(
        row("You don't say"),
        row("you do not say http://example.com", "dev", official=True),
        row("YOU DONT SAY!", "test", official=True),
        row("you don't say", "test", official=True),
    ) == [("YOU DONT SAY!", "test"), ("you don't say", "test")]


def test_official_dev_rows_beat_earlier_copies():
    assert kept(row("hi"), row("hi.", "test"), row("Hi", "dev", official=True)) == [("Hi", "dev")]


def test_hashed_test_rows_do_not_drain_training():
    assert kept(row("lol"), row("LOL", "test"), row("lol!", "dev")) == [("lol", "train")]


def test_spam_that_differs_in_numbers_is_one_message():
    assert len(kept(row("Text WIN to 8007 for £100"), row("Text win to 8555, for 250"))) == 1


@pytest.mark.parametrize("pair", [("go 🔪", "go 🌷"), ("👩🏻", "👩🏿"), (":)", ":("), ("a55", "a")])
def test_different_messages_stay(pair):
    assert len(kept(*map(row, pair))) == 2


def test_complementary_labels_merge():
    (merged,) = assemble(
        [
            row("you dolt", harmful=None, categories={"misogyny": 0}),
            row("You dolt!", categories={"insult": 1}, agreement=0.8, spans=((4, 8),)),
        ]
    )
    assert merged == Example("you dolt", True, "", 0, {"misogyny": 0, "insult": 1}, 0.8)


def test_contradicting_labels_do_not_merge():
    first = row("hm", harmful=False, categories={"spam": 0})
    assert assemble([first, row("hm", categories={"insult": 1})]) == [first.example]


def test_a_presumption_never_beats_a_label():
    presumed = row("hm", harmful=False, group="presumed")
    assert assemble([row("hm", harmful=None), presumed])[0].harmful is None
    assert assemble([presumed, row("hm")]) == [Example("hm", True)]


def test_minors_screen_spares_only_the_benchmarks():
    text = "keywords: teen, nude"
    assert kept(row(text), row(text, "test", official=True, source="sbic"), row("")) == []
    assert kept(row("keyword: teen", categories={"sexual": 1})) == []
    assert kept(row(text, "test", official=True, source="edos")) == [(text, "test")]
    assert len(kept(row("my kids love soup"), row("you look sexy, baby"))) == 2


def test_hashed_splits_have_their_shares():
    counts = Counter(hashed_split(str(number)) for number in range(10_000))
    assert counts == pytest.approx({"train": 8000, "dev": 1000, "test": 1000}, abs=100)


@pytest.mark.parametrize("split", ["dev", "test"])
def test_extra_rows_never_change_or_copy_a_held_out_core_row(split):
    opening, close = (
        "This page was written by a complete dolt",
        "who has never opened a single book",
    )
    core = [Example(f"{opening} &amp; a fool, {close}", None, split=split)]
    copies = [
        row(core[0].text.upper(), "test", official=True, categories={"insult": 1}),
        row(f"{opening} and was then cut"),
        row(f"Heading. Some fool, {close}"),
    ]
    assert extend(core, [*copies, row("new")]) == [*core, Example("new", True)]


def test_extra_rows_are_screened_and_merged_with_core_training_rows():
    core = [Example("you dolt", None), Example("go away", True)]
    rows = [row("You dolt!", "dev"), row("Go away", "test", official=True), row("teen, nude")]
    assert extend(core, rows) == [Example("you dolt", True), Example("Go away", True, split="test")]
