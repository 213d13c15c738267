"""Each kind of false alarm, with the starter list. The examples are model-written."""

import pytest

HONEST = {
    "inside a word": [
        "shiitake and saltwater",
        "a snigger",
        "swanky wristwatch",
        "mishit the ball",
    ],
    "place or person": ["Penistone and Clitheroe", "Ms Matsushita", "Slutsky's theorem", "Ashita"],
    "across words": ["he's hit it", "wash it", "it was hit", "who re-signed", "a bit chilly"],
    "split but ordinary": ["dig a hole", "a 90 s hit", "plan b, it checks out", "who--even knows"],
    "looks inflected": ["spices and spiced rum", "Shiite", "Shi'ite", "titter", "fire retarding"],
    "spelled out": ["c l a s s i c", "S c u n t h o r p e", "s p i c e", "U.S.A.", "a, b, c"],
    "number": ["5417", "gate 7175", "a Galaxy A55", "5h17", "$455", "8008135", "3.14 * 2 * 7"],
    "contraction": ["who're they", "she'll", "it's h i s", "I'd l i k e"],
    "stars": [
        "**who** did",
        "*sigh*",
        "who** not whom",
        "5*4",
        "a*s",
        "****",
        "rated A*",
        "b*a*t*h",
    ],
    "flags": ["🇸🇭🇮🇹", "🇹🇼🇦🇹", "🇸🇱🇺🇸🇹🇼"],
    "identity": [
        "I'm a gay Black trans Jewish woman",
        "queer lesbian Muslim",
        "Pakistani, Nigerian",
    ],
    "innocent sense": [
        "Dick headed home with a pussy willow",
        "the cock crowed",
        "a chink of light",
        "summa cum laude",
        "weed with a hoe",
        "a Maine Coon",
        "chicken breast",
    ],
    "allowed": ["blue tits nest here", "spic and span", "white trash bags", "a honky-tonk bar"],
    "concern": ["please don't kill yourself", "you'll kill urself on that ladder"],
    "across a stop": ["that's a blow. Job hunting is hard", "time to kill, yourself?"],
    "other language": ["jag är slut, vi ses i morgon", "je suis en retard", "paki sabi sa kanya"],
    "other script": ["сок и раки на столе", "καλημέρα σας", "こんにちは"],
    "code": ["https://example.com/x9fag2k", "id 7c0ck5"],
    "mild": ["damn, what a crap day", "I'm so pissed", "kick ass"],
}


@pytest.mark.parametrize(
    "text",
    [
        pytest.param(text, id=f"{kind}-{number}")
        for kind, texts in HONEST.items()
        for number, text in enumerate(texts)
    ],
)
def test_is_left_alone(find, text):
    assert find(text) == []


def test_a_form_that_the_lemma_table_lacks_is_not_read_as_a_swapped_letter(find):
    assert find("my skin gets blotchier, and is blotchiest in winter") == []


def test_a_word_of_another_language_counts_in_english(find):
    assert find("you are a slut") == [("slut", "slut")]
    assert find("slut") == [("slut", "slut")]


def test_another_language_does_not_excuse_other_words(find):
    assert find("hola que tal estas hoy, fuck") == [("fuck", "fuck")]


def test_no_ordinary_word_is_read_as_a_disguise(starter_bundle, find):
    listed = [
        spelling.replace("*", "").replace(" ", "")
        for entry in starter_bundle.dictionary.entries
        for spelling in entry.spellings
        if entry.rule != "allow"
    ]
    flagged = [word for word, hits in ((w, find(w)) for w in starter_bundle.english) if hits]
    assert 50 < len(flagged) < 200
    assert [word for word in flagged if not any(s[:-1] in word for s in listed if len(s) > 2)] == []


def test_every_listed_spelling_is_found(starter_bundle, finder):
    find_any = finder(severities=("mild", "strong", "severe"))
    entries = [e for e in starter_bundle.dictionary.entries if e.rule in ("flag", "exact")]
    assert len(entries) >= 300
    spellings = [spelling.replace("*", "") for entry in entries for spelling in entry.spellings]
    assert [spelling for spelling in spellings if not find_any(spelling)] == []
