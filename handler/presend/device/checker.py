"""What a device does with the file. Every port must give this one's answers."""

import json
import re
from collections.abc import Iterator
from fnmatch import fnmatchcase
from typing import Any

from presend.device.light_model import LightModel
from presend.device.text import Folded, fold_with, letters_of, tokens_of

_Found = tuple[int, int, list[Any]]

_LINK = re.compile(r"://|www\.|\.[a-z]{2,4}(?![a-z])", re.IGNORECASE | re.ASCII)
_MARKUP = re.compile(r"[<>\[\]{}|^~\x03\x1b§]|&\S", re.ASCII)
_MASKED = re.compile(r'["(]{0,8}([a-z0-9*@$!]{1,100}?)[.,!?")]{0,8}')
_ASTRAL = re.compile("[\U00010000-\U0010ffff]")
_NEARBY, _LONGEST_PART = 160, 48


class DeviceChecker:
    def __init__(self, file: str) -> None:
        self._file = fields = json.loads(file.partition("\n")[2])
        self._model = LightModel.model_validate(fields["model"])
        self._symbols, self._english = set(fields["symbols"]), set(fields["english"].split())
        self._openings = {
            key[:end] for key in fields["phrases"] for _, end in tokens_of(key, self._symbols)
        }

    def check(self, message: str) -> dict[str, Any]:
        folded = fold_with(message, self._file["folds"])
        tokens = tokens_of(folded.text, self._symbols)
        score = self._model.score([folded.text[start:end] for start, end in tokens])
        matches = list(self._matches(message, folded, tokens))
        doubt = "potentially_inappropriate" if score >= self._file["threshold"] else "appropriate"
        return {
            "verdict": "inappropriate" if matches else doubt,
            "score": score,
            "matches": matches,
        }

    def _matches(
        self, message: str, folded: Folded, tokens: list[tuple[int, int]]
    ) -> Iterator[dict[str, Any]]:
        text, reached = folded.text, 0
        found = sorted(
            [*self._phrases(text, tokens), *self._masked(text)], key=lambda f: (f[0], -f[1])
        )
        if not found:
            return
        is_known = all(character.isascii() or character in self._symbols for character in text)
        is_plain, is_english = (
            is_known and not _MARKUP.search(message),
            is_known and self._is_english(text),
        )
        # In UTF-16 units, as the matches are.
        units = _ASTRAL.sub("##", message)
        unsure = [part.span() for part in re.finditer(r"[^ \n]+", units) if _is_unsure(part[0])]
        for first, last, (number, *guard) in found:
            term, category, severity, english_only = self._file["terms"][number]
            start, end = folded.starts[first], folded.ends[last - 1]
            if last <= reached or (english_only and not is_english):
                continue
            if any(a < end and start < b for a, b in unsure):
                continue
            if guard and (
                not is_plain or self._may_be_allowed(*_in_units(text, first, last), *guard)
            ):
                continue
            reached = last
            yield {
                "term": term,
                "category": category,
                "severity": severity,
                "start": start,
                "end": end,
            }

    def _phrases(self, text: str, tokens: list[tuple[int, int]]) -> Iterator[_Found]:
        phrases = self._file["phrases"]
        for index, (start, end) in enumerate(tokens):
            word = text[start:end]
            if word not in phrases and re.fullmatch("[a-z]{1,48}", word):
                stretched = phrases.get(re.sub(r"(.)\1{4,}", r"\1\1\1\1", word))
                rows = (
                    row for each, row in self._file["wildcards"].items() if fnmatchcase(word, each)
                )
                if row := stretched or next(rows, None):
                    yield start, end, row
            for last in range(index, len(tokens)):
                key = re.sub(" +", " ", text[start : tokens[last][1]])
                if key not in self._openings:
                    break
                if key in phrases:
                    yield start, tokens[last][1], phrases[key]

    def _masked(self, text: str) -> Iterator[_Found]:
        for part in re.finditer(r"[^ \n]+", text):
            if (found := _MASKED.fullmatch(part[0])) and (
                row := self._file["masked"].get(found[1])
            ):
                yield part.start() + found.start(1), part.start() + found.end(1), row

    def _is_english(self, text: str) -> bool:
        """Stricter than the server's test, which has a far longer list of words."""
        words = re.findall(r"[a-z0-9_*@$']+", text)
        sure = sum(word in self._english for word in words)
        unsure = sum(
            len(re.findall("[a-z]{2,}|[a-z]'|u", w)) for w in words if w not in self._english
        )
        return unsure < 2 or 3 * unsure < 2 * sure

    def _may_be_allowed(self, text: str, start: int, end: int, plain: str, *numbers: int) -> bool:
        before, after = text[max(start - _NEARBY, 0) : start], text[end : end + _NEARBY]
        # So many spaces or signs could hide an allowed phrase's other words.
        if any(
            len(each) == _NEARBY and len(letters_of(each)) < _NEARBY / 2 for each in (before, after)
        ):
            return True
        views = [letters_of(before + own + after) for own in (text[start:end], plain)]
        return any(
            fnmatchcase(view, f"*{self._file['allowed'][n]}*") for n in numbers for view in views
        )


def _is_unsure(part: str) -> bool:
    """A link may hold a word by chance. Markup or a long run may join it to an allowed one."""
    return len(part) > _LONGEST_PART or bool(_LINK.search(part) or _MARKUP.search(part))


def _in_units(text: str, start: int, end: int) -> tuple[str, int, int]:
    """The text with two characters for each that takes two UTF-16 units, and a range in that."""
    start, end = (len(_ASTRAL.sub("##", text[:offset])) for offset in (start, end))
    return _ASTRAL.sub("##", text), start, end
