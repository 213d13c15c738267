"""Apply search-and-replace rules to a text, and move its labelled spans along with it."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

Spans = tuple[tuple[int, int], ...]
Replacement = str | Callable[[re.Match[str]], str]


@dataclass(frozen=True, slots=True)
class Rule:
    pattern: re.Pattern[str]
    replacement: Replacement
    # A substring of every match. Looking for it is far cheaper than running the pattern.
    needs: str


def rule(pattern: str, replacement: Replacement, *, needs: str = "") -> Rule:
    return Rule(re.compile(pattern), replacement, needs)


def rewrite(text: str, rules: Sequence[Rule]) -> str:
    for step in rules:
        if step.needs in text:
            text = step.pattern.sub(step.replacement, text)
    return text


def rewrite_with_spans(text: str, spans: Spans, rules: Sequence[Rule]) -> tuple[str, Spans]:
    """Rewrite the text, and return spans that cut the same words from the result."""
    marked = [False] * len(text)
    for start, end in spans:
        marked[start:end] = [True] * len(marked[start:end])
    for step in rules:
        # From the right, so that the offsets of the matches still to come stay true.
        for match in reversed(list(step.pattern.finditer(text))):
            replace = step.replacement
            new = match.expand(replace) if isinstance(replace, str) else replace(match)
            start, end = match.span()
            text = text[:start] + new + text[end:]
            marked[start:end] = _carry_marks(match[0], marked[start:end], new)
    return text, spans_of(offset for offset, is_marked in enumerate(marked) if is_marked)


def _carry_marks(old: str, marks: list[bool], new: str) -> list[bool]:
    """Unwrapped text keeps its own marks. A stand-in is marked if any of the original was."""
    core = new.strip()
    if not core or core not in old:
        return [any(marks)] * len(new)
    start = old.index(core)
    padded = [False] * new.index(core) + marks[start : start + len(core)]
    return padded + [False] * (len(new) - len(padded))


def spans_of(offsets: Iterable[int]) -> Spans:
    """Join character offsets into half-open ranges."""
    spans: list[tuple[int, int]] = []
    for offset in sorted(set(offsets)):
        start = spans.pop()[0] if spans and spans[-1][1] == offset else offset
        spans.append((start, offset + 1))
    return tuple(spans)
