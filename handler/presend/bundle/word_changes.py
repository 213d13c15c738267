"""What a change to the flag words would do, in words for whoever is making it."""

from collections.abc import Sequence

from presend.bundle.contents import Contents
from presend.bundle.manifest import LEMMAS, POLICY
from presend.dictionary.editing import ordinary_words_caught
from presend.dictionary.entry import Entry, words_of
from presend.dictionary.matcher import Dictionary
from presend.dictionary.preprocessor import PreparedMessage
from presend.files.policy_file import read_policy
from presend.text.english import English

_MOST_SHOWN = 30


def describe_change(
    before: list[Entry], after: list[Entry], removed_terms: Sequence[str], contents: Contents
) -> list[str]:
    english = English.from_bytes(contents.read(LEMMAS))
    old, new = ({entry.key: entry for entry in entries} for entries in (before, after))
    differing = [entry for key, entry in new.items() if old.get(key) != entry]
    added = len(new.keys() - old.keys())
    lines = [f"{added} added, {len(differing) - added} changed, {len(old.keys() - new)} removed."]

    flagging = [entry for entry in differing if entry.rule != "allow" and not removed_terms]
    caught = ordinary_words_caught(flagging, after, english) if before else {}
    for term, words in caught.items():
        others = [word for word in words if (word,) != words_of(term)]
        more = f" and {len(others) - _MOST_SHOWN:,} more" if len(others) > _MOST_SHOWN else ""
        if others != words:
            lines.append(f"{term!r} is itself an ordinary English word.")
        if others:
            lines.append(f"{term!r} also catches: {', '.join(others[:_MOST_SHOWN])}{more}")
    if flagging and before and not caught:
        lines.append("No ordinary English word is caught.")

    counted = read_policy(contents.fetch(POLICY), POLICY).severities
    if before and (ignored := {entry.severity for entry in flagging} - counted):
        lines.append(f"The policy ignores {' and '.join(sorted(ignored))} words.")
    dictionary = Dictionary(after, english)
    for term in removed_terms:
        for match in PreparedMessage(term, dictionary).matches(counted):
            lines.append(f"{term!r} still matches {match.term!r}; `words allow` would exempt it.")
    return lines
