"""Fuzz the matching: `pip install atheris`, then `python fuzz/dictionary.py -max_total_time=300`.

The first line of an input is a term, and the rest is a message. Matches must lie in the message,
and flagging the term must remove none of them.
"""

import sys

import atheris

with atheris.instrument_imports(include=["presend.dictionary", "presend.text"]):
    from presend.bundle.loaded import Bundle
    from presend.bundle.locations import locate_bundle
    from presend.dictionary.entry import SEVERITIES, Entry
    from presend.dictionary.matcher import Dictionary
    from presend.dictionary.preprocessor import PreparedMessage
    from presend.errors import InputFileError

BUNDLE = Bundle(locate_bundle().current())
TERMS = "fuck", "shit", "ass", "dick", "kill yourself", "Moby Dick"
LISTED = [entry for entry in BUNDLE.dictionary.entries if entry.term in TERMS]
DICTIONARY = Dictionary(LISTED, BUNDLE.english)
# Control characters stand for these, so that a short input reaches the rarer paths.
PARTS = (
    *("fuck", "shit", "sh1t", "f**k", "d*ck", "kill ", "yourself", "Moby ", "thisis", "s h i t"),
    *("\n", "<b>", "&c", "&#105;", "&shy;", "[b]", "ʞɔnɟ", "https://a.com/", ".com", "Big", "ﬁ"),
    *("\u0301", "\u200b", "🇸", "с", "\x03", "…", "好"),
)


def covered(message: str, dictionary: Dictionary) -> set[int]:
    prepared = PreparedMessage(message, dictionary)
    cleaned, matches = prepared.cleaned(BUNDLE.cleaner), prepared.matches(SEVERITIES[1:])
    assert len(cleaned.text) == len(cleaned.starts) == len(cleaned.ends)
    assert all(0 <= match.start < match.end <= len(message) for match in matches)
    return {index for match in matches for index in range(match.start, match.end)}


def match_and_flag(data: bytes) -> None:
    term, _, message = (
        data.decode(errors="ignore").translate(dict(enumerate(PARTS))).partition("\n")
    )
    before = covered(message, DICTIONARY)
    try:
        entry = Entry(term, severity=SEVERITIES[len(data) % 3])
    except InputFileError:
        return
    assert before <= covered(message, Dictionary([*LISTED, entry], BUNDLE.english))


if __name__ == "__main__":
    atheris.Setup(sys.argv, match_and_flag)
    atheris.Fuzz()
