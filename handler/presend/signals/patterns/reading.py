"""The message as the patterns read it: folded, with plain digits and plain dots."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass

from presend.text.fold import fold
from presend.text.mapped import Edit, MappedText

# A half-open range of Reading.text, and a score.
Found = tuple[int, int, float]

_WORD = re.compile("[a-z]+|[\u0900-\u0963]+")
# Folding keeps the digits of other scripts, and drops ❶ and its like.
_ODD_DIGIT = re.compile(r"[^\D0-9]|[①-⓿❶-➓]")
_SPACED_OUT = re.compile(r"(?<![^\s:])(?:[a-z0-9@._/] ){4,}[a-z0-9](?![\w'])")
_MAY_BE_SPACED_OUT = re.compile(r" \S \S \S ")
_LETTER = re.compile("[a-z]")

_SPOKEN_DOT = "dot|d0t|punto|ponto|punkt"
_ENDING = r"(?:c[o0]m|org|net|co ?\. ?uk|xyz|info|io)\b"
_HIDDEN_DOT = re.compile(
    rf"""(?<=[a-z0-9])(?:
        [ ]{{0,2}}[(\[{{<*][ ]?(?:\.|{_SPOKEN_DOT}|point|period)[ ]?[)\]}}>*][ ]{{0,2}}
      | [ _-]{{1,2}}(?:{_SPOKEN_DOT})[ _-]{{1,2}}
      | [ ]?dot[ ]?(?=com\b)
      | [ ](?:point|period)[ ](?=(?:com|fr|net|org)\b)
      | [ ]{{1,2}}\.[ ]{{1,2}}(?={_ENDING})
      | [ ]\.(?=(?!net){_ENDING})
      | (?:[ ]?[.,*][ ]?)(?=com\s*(?:$|[(/])|(?:{_ENDING}|ly|me|gg|co|ee|top)[ ]?/)
      | (?:(?<=www)|(?<=mail)|(?<=yahoo)|(?<=outlook)|(?<=icloud))
        (?:[ ]?[.,*][ ]?|[ ])(?={_ENDING})
      | (?<=co)[ ]\.[ ](?=uk\b)
      | (?<=www)(?:[ ]\.[ ]?|\.[ ])
    )(?=[a-z0-9])""",
    re.VERBOSE,
)
_DOT_WORDS = frozenset({"dot", "punto", "ponto", "punkt", "point", "period", "com", "www"})
_MAY_HIDE_A_DOT = re.compile(r"\.(?:(?<=[ (\[{<*]\.)| (?:\w{2,4} ?/|org|net))|d0t|dotcom|c0m")
_HIDDEN_COM = re.compile(r"(?<=\.)c0m\b")
_HIDDEN_SLASH = re.compile(
    r"(\.(?:com|net|org|ly|me|gg|co|ee|top|xyz|io))( (?:slash|barra|/) )(?=\w)"
)


def word_set(text: str) -> frozenset[str]:
    return frozenset(text.split())


@dataclass(frozen=True, slots=True)
class Reading:
    message: str
    mapped: MappedText
    text: str
    words: list[str]

    def original(self, start: int, end: int) -> str:
        """What the sender typed for a range of the text."""
        start, end = self.mapped.original_span(start, end)
        return self.message[start:end]

    def before(self, position: int, length: int) -> str:
        return self.text[max(0, position - length) : position]


def read(message: str, folded: MappedText | None = None) -> Reading:
    if not message.isascii() and (plain := _ODD_DIGIT.sub(_plain_digit, message)) != message:
        folded = fold(plain)
    mapped = fold(message) if folded is None else folded
    if _MAY_BE_SPACED_OUT.search(mapped.text):
        mapped = mapped.edited(_spaces_between_letters(mapped.text))
    words = _WORD.findall(mapped.text)
    if not _DOT_WORDS.isdisjoint(words) or _MAY_HIDE_A_DOT.search(mapped.text):
        mapped = mapped.edited((*dot.span(), ".") for dot in _HIDDEN_DOT.finditer(mapped.text))
        mapped = mapped.edited((*com.span(), "com") for com in _HIDDEN_COM.finditer(mapped.text))
        mapped = mapped.edited((*m.span(2), "/") for m in _HIDDEN_SLASH.finditer(mapped.text))
        words = _WORD.findall(mapped.text)
    return Reading(message, mapped, mapped.text, words)


def _plain_digit(match: re.Match[str]) -> str:
    return str(unicodedata.digit(match[0], match[0]))


def _spaces_between_letters(text: str) -> Iterator[Edit]:
    for run in _SPACED_OUT.finditer(text):
        if len(_LETTER.findall(run[0])) >= 3:
            yield from ((space, space + 1, "") for space in range(run.start() + 1, run.end(), 2))
