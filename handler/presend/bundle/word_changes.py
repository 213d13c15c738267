"""What a change to the flag words would do, in words for whoever is making it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from presend.bundle.contents import Contents
from presend.bundle.manifest import LEMMAS, POLICY
from presend.bundle.word_sample import Caught, sample_size, try_spellings
from presend.dictionary.editing import by_spelling, spelling_keys
from presend.dictionary.entry import SEVERITIES, Entry, words_of
from presend.dictionary.matcher import Dictionary
from presend.dictionary.preprocessor import Match, PreparedMessage
from presend.files.policy_file import read_policy
from presend.text.english import English

_MOST_SHOWN = 30


class WordReport:
    """For changes to `before`, the flag words of this bundle."""

    def __init__(self, before: Sequence[Entry], contents: Contents) -> None:
        self.english = English.from_bytes(contents.read(LEMMAS))
        self._counted = read_policy(contents.fetch(POLICY), POLICY).severities
        self._before = before
        self._old = {entry.key: entry for entry in before}
        self._listed, self._spellings = by_spelling(before), spelling_keys(before)
        self._caught: dict[str, Caught] = {}

    def without_everyday_terms(
        self, new: Sequence[Entry], listed: Sequence[Entry]
    ) -> tuple[list[Entry], list[str]]:
        """`new` less the unlisted spellings that would block harmless chat, and a line for each."""
        self._try(new, [*listed, *new])
        kept, lines = [], {}
        for entry in new:
            spellings = []
            for text in entry.spellings:
                is_new = entry.rule != "allow" and (False, text.casefold()) not in self._spellings
                if is_new and self._caught[text].blocks_harmless_text(self._counted):
                    lines[text] = f"Left out {text!r}: it would block {self._caught[text].example}."
                else:
                    spellings.append(text)
            if len(spellings) == len(entry.spellings):
                kept.append(entry)
            elif spellings:
                kept.append(replace(entry, term=spellings[0], also=tuple(spellings[1:])))
        return kept, list(lines.values())

    def describe(
        self, after: Sequence[Entry], asked: Sequence[Entry] = (), removed: Sequence[str] = ()
    ) -> list[str]:
        """A summary, then the details. `asked` are the entries that were added or imported."""
        new = {entry.key: entry for entry in after}
        added = len(new.keys() - self._old)
        changed = sum(self._old.get(key, entry) != entry for key, entry in new.items())
        dropped = [entry.term for key, entry in self._old.items() if key not in new]
        summary = f"{added:,} added, {changed:,} changed, {len(dropped):,} removed."
        tried = self._try(asked, after)
        lines = [summary, *self._trial_summary(tried), *self._false_alarms(tried)]
        lines += self._already_listed(asked)
        lines += self._without_effect(asked, after, tried)
        lines += _first(list(self._allowed(asked, after)), "allowed phrases")
        if dropped and not removed:
            lines.append(f"Removed: {_some(dropped)}.")
        if removed:
            dictionary = Dictionary(after, self.english)
            lines += [
                f"{term!r} still matches {match.term!r}; `words allow` would exempt it."
                for term in removed
                for match in PreparedMessage(term, dictionary).matches(self._counted)
            ]
        return lines + self._ordinary_words(tried)

    def _try(self, entries: Sequence[Entry], listed: Sequence[Entry]) -> dict[str, Caught]:
        """What each spelling catches that is new or has new settings. Each is tried once."""
        changed = {
            text: entry
            for entry in entries
            for text in entry.spellings
            if entry.rule != "allow" and not self._is_listed_as(text, entry)
        }
        untried = [replace(e, term=t, also=()) for t, e in changed.items() if t not in self._caught]
        self._caught |= try_spellings(untried, listed, self.english)
        return {text: self._caught[text] for text in changed}

    def _is_listed_as(self, text: str, entry: Entry) -> bool:
        is_allowed = entry.rule == "allow"
        return (is_allowed, text.casefold()) in self._spellings and any(
            old.settings == entry.settings
            for key in ((is_allowed, words_of(text)), entry.key)
            if (old := self._listed.get(key))
        )

    def _trial_summary(self, tried: dict[str, Caught]) -> list[str]:
        blocked = {
            message
            for caught in tried.values()
            if caught.severity in self._counted
            for message in (*caught.identity_messages, *caught.messages)
        }
        count = f"{len(blocked):,}" if blocked else "none"
        line = (
            f"The change would flag {count} of {sample_size():,} sample messages of everyday chat."
        )
        return [line] if tried else []

    def _false_alarms(self, tried: dict[str, Caught]) -> list[str]:
        lines = [
            f"Warning: {text!r} would block {caught.example}."
            if caught.severity in self._counted
            else f"Under a stricter policy, {text!r} would block {caught.example}."
            for text, caught in tried.items()
            if caught.example
        ]
        return _first(sorted(lines, key=lambda line: not line.startswith("Warning")), "warnings")

    def _already_listed(self, asked: Sequence[Entry]) -> list[str]:
        changed: list[str] = []
        same: list[str] = []
        for entry in asked:
            if not (old := self._listed.get(entry.key)):
                continue
            under = "" if old.key == entry.key else f" under {old.term!r}"
            start = f"{entry.term!r} is already listed{under} as {old.settings}"
            if old.settings != entry.settings:
                changed.append(f"{start}, and becomes {entry.settings}.")
            elif entry.rule == "disguised":
                same.insert(0, f"{start}, so it matches only in disguise; see `words add --rule`.")
            elif entry.rule != "allow" and entry.severity not in self._counted:
                same.insert(0, f"{start}, and stays so. The policy ignores it; see --severity.")
            elif spelling_keys([entry]) - self._spellings:
                same.append(f"{start}, and gains a spelling.")
            else:
                same.append(f"{start}, and stays so.")
        return changed + _first(same, "listed terms that keep their settings")

    def _without_effect(
        self, asked: Sequence[Entry], after: Sequence[Entry], tried: dict[str, Caught]
    ) -> list[str]:
        lines = []
        for severity in SEVERITIES:
            terms = [text for text, caught in tried.items() if caught.severity == severity]
            if terms and severity not in self._counted:
                lines.append(
                    f"The policy ignores {severity} words, so these have no effect: {_some(terms)}."
                )
        phrases = [replace(entry, rule="flag") for entry in after if entry.rule == "allow"]
        allowed_phrases = Dictionary(phrases, self.english)
        dead, covered = [], []
        for entry in asked:
            if entry.term not in tried or entry.rule in ("allow", "disguised"):
                continue
            if not tried[entry.term].matches_itself:
                allowed = _covering(entry.term.replace("*", ""), allowed_phrases)
                cause = f"{allowed.term!r} is allowed" if allowed else "it isn't read as a word"
                dead.append(f"{entry.term!r} has no effect on its own spelling, since {cause}.")
            elif entry.key not in self._listed and "*" not in entry.term:
                match = _covering(entry.term, self._old_dictionary)
                if match and SEVERITIES.index(match.severity) >= SEVERITIES.index(entry.severity):
                    covered.append(f"{entry.term} (as {match.term})")
        already = [f"Already matched before this change: {_some(covered)}."] if covered else []
        return lines + _first(dead, "terms with no effect") + already

    def _allowed(self, asked: Sequence[Entry], after: Sequence[Entry]) -> Iterator[str]:
        new = [entry for entry in asked if entry.rule == "allow" and entry.key not in self._listed]
        flagging = [entry for entry in after if entry.rule != "allow"] if new else []
        dictionary = Dictionary(flagging, self.english)
        for entry in new:
            text = entry.term.replace("*", "")
            if match := _covering(text, dictionary):
                yield f"Allowing {entry.term!r} stops {match.term!r} from matching that spelling."
            elif text == entry.term and not PreparedMessage(text, dictionary).matches(SEVERITIES):
                yield f"Allowing {entry.term!r} has no effect, since no flag word matches in it."

    def _ordinary_words(self, tried: dict[str, Caught]) -> list[str]:
        lines = []
        # In a long list only the wildcards are news, since the table holds swear words too.
        is_long = len(tried) > _MOST_SHOWN
        for text, caught in tried.items():
            if is_long and "*" not in text:
                continue
            others = [word for word in caught.ordinary_words if (word,) != words_of(text)]
            if others != caught.ordinary_words:
                lines.append(f"{text!r} is itself an ordinary English word.")
            if others:
                lines.append(f"{text!r} also catches: {_some(others)}")
        if tried and not (lines or is_long):
            return ["No ordinary English word is caught."]
        return _first(lines, "lines about ordinary words")

    @cached_property
    def _old_dictionary(self) -> Dictionary:
        return Dictionary(self._before, self.english)


def _covering(text: str, dictionary: Dictionary) -> Match | None:
    matches = PreparedMessage(text, dictionary).matches(SEVERITIES)
    return next((match for match in matches if match.end - match.start == len(text)), None)


def _some(names: Sequence[str]) -> str:
    more = f" and {len(names) - _MOST_SHOWN:,} more" if len(names) > _MOST_SHOWN else ""
    return ", ".join(names[:_MOST_SHOWN]) + more


def _first(lines: list[str], what: str) -> list[str]:
    rest = len(lines) - _MOST_SHOWN
    return lines[:_MOST_SHOWN] + ([f"Not shown: {rest:,} more {what}."] if rest > 0 else [])
