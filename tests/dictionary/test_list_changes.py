"""Seeded properties: flagging never removes a match, and allowing touches only that phrase."""

import random
import re

import pytest

from presend.dictionary.entry import SEVERITIES, Entry
from presend.dictionary.matcher import Dictionary
from presend.dictionary.preprocessor import PreparedMessage

WORDS = "bitch twat shit fuck slut asshole whore dick wanker kys ass".split()  # noqa: SIM905
OTHERS = "you stupid funk shot in Orkney this is a post lord kill yourself".split()  # noqa: SIM905


def disguised(word, chance):
    at = chance.randrange(1, len(word))
    return chance.choice(
        [
            *(
                word,
                word + "s",
                word + "t",
                word + "ted",
                word + "3",
                word + "lord",
                f"thisis{word}",
            ),
            word.translate(str.maketrans("ieos", "1305")),
            word.replace("u", "v"),
            word[:at] + "*" + word[at + 1 :],
            word[0] + "*" * (len(word) - 2) + chance.choice(["*", word[-1]]),
            word[:at] + word[at] * 3 + word[at:],
            word[:at] + chance.choice(" .-") + word[at:],
            " ".join(word),
            f"a {' '.join(word)}",
        ]
    )


def phrase(chance):
    return " ".join(
        disguised(chance.choice(WORDS), chance) if chance.random() < 0.6 else chance.choice(OTHERS)
        for _ in range(chance.randint(1, 3))
    )


def related_term(text, chance):
    """Mostly a part of the message, since only those could interfere with its matches."""
    words = text.split()
    start = chance.randrange(len(words))
    part = " ".join(words[start : start + chance.randint(1, 2)])
    term = chance.choice([part, part, part[:-1], f"{chance.choice(OTHERS)} {part}", phrase(chance)])
    term = re.sub(r"\*", lambda _: chance.choice("aeiounk"), term)
    return term if re.search(r"[a-z]", term) else "zorblax"


@pytest.fixture(scope="module")
def covered(starter_bundle):
    """The characters that match, with a short list and some more entries."""
    listed = [e for e in starter_bundle.dictionary.entries if e.term in (*WORDS, "kill yourself")]

    def run(text, severities, *more):
        dictionary = Dictionary([*listed, *more], starter_bundle.english)
        matches = PreparedMessage(text, dictionary).matches(severities)
        return {index for match in matches for index in range(match.start, match.end)}

    return run


@pytest.mark.parametrize("seed", range(4))
def test_flagging_never_removes_a_match(covered, seed):
    chance, tried = random.Random(seed), 0
    for _ in range(400):
        text, severities = phrase(chance), SEVERITIES[chance.randrange(3) :]
        rule = chance.choice(["flag", "exact", "disguised"])
        new = Entry(related_term(text, chance), severity=chance.choice(SEVERITIES), rule=rule)
        before = covered(text, severities)
        assert before <= covered(text, severities, new), (text, new)
        tried += bool(before)
    assert tried > 100


@pytest.mark.parametrize("seed", range(4))
def test_allowing_a_phrase_changes_no_message_without_it(covered, seed):
    chance = random.Random(seed)
    for _ in range(400):
        text = phrase(chance)
        allowed = Entry(f"{related_term(text, chance)} of Skye", rule="allow")
        assert covered(text, SEVERITIES) == covered(text, SEVERITIES, allowed), (text, allowed)


@pytest.mark.parametrize(
    ("entry", "text"),
    [
        (Entry("stupid b1tch"), "you b1tch"),
        (Entry("fvck", severity="mild"), "fvck"),
        (Entry("Twatt in Orkney", rule="allow"), "you stupid twatt"),
        (Entry("funk", rule="allow"), "f**k"),
        (Entry("shot", rule="allow"), "sh*t"),
        (Entry("shitt", rule="allow"), "shitting"),
        (Entry("shot glass", rule="allow"), "sh*t glass"),
    ],
)
def test_a_neighbouring_entry_leaves_a_match(covered, entry, text):
    assert covered(text, SEVERITIES[1:], entry) == covered(text, SEVERITIES[1:]) != set()


@pytest.mark.parametrize("text", ["Twatt in Orkney", "TWATT  in orkney!", "TwattInOrkney"])
def test_the_allowed_phrase_itself_is_allowed(covered, text):
    assert covered(text, SEVERITIES)
    assert not covered(text, SEVERITIES, Entry("Twatt in Orkney", rule="allow"))
