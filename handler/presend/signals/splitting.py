"""Finds abuse that was sent a few words, or a letter, at a time."""

from collections.abc import Iterator, Sequence

from presend.signals.context import Turn
from presend.signals.reading import Read, Reading
from presend.signals.signal import PRESENT

_MOST_WORDS, _MOST_CHARACTERS = 7, 60
# The recipient's "what?" in between doesn't end the sentence.
_MOST_INTERJECTED_WORDS = 2
_LONGEST_JOINED = 200
_LONGEST_PIECE_OF_A_WORD = 4
# Unrelated lines often read oddly when joined, so a doubt about the whole must be this strong.
_LEAST_RISK = 0.7


def fragments(message: str, context: Sequence[Turn]) -> list[str]:
    """The message and the short ones just before it. Empty where there is nothing to join."""
    if not _is_fragment(message):
        return []
    parts = [message.strip()]
    for speaker, text in reversed(context):
        if speaker == "recipient":
            if len(text.split(maxsplit=_MOST_INTERJECTED_WORDS)) > _MOST_INTERJECTED_WORDS:
                break
        elif not _is_fragment(text) or sum(map(len, parts)) > _LONGEST_JOINED:
            break
        else:
            parts.append(text.strip())
    return parts[::-1] if len(parts) > 1 else []


def split_abuse(parts: Sequence[str], alone: Reading, read: Read) -> Reading | None:
    """The reading of the whole, if it is flagged for something that no one part says."""
    whole = next((each for each in map(read, _joinings(parts)) if _is_abusive(each)), None)
    if whole is None:
        return None
    terms = {match.term for match in whole.matches} - {match.term for match in alone.matches}
    if alone.is_flagged and not terms and not _adds_a_category(whole, alone):
        return None
    # An earlier part that was flagged has had its answer, and must not taint the "sorry" after it.
    for index in reversed(range(len(parts) - 1)):
        earlier = read(parts[index])
        if earlier.is_flagged and not _carries_on(whole, earlier, len(parts[-1])):
            rest = parts[index + 1 :]
            return split_abuse(rest, alone, read) if len(rest) > 1 else None
    return whole


def _is_abusive(whole: Reading) -> bool:
    is_clear = (
        whole.prediction.risk >= _LEAST_RISK or whole.highest("threat", "self_harm") >= PRESENT
    )
    return bool(whole.matches) or (whole.is_doubted and is_clear)


def _is_fragment(text: str) -> bool:
    return len(text) <= _MOST_CHARACTERS and 0 < len(text.split()) <= _MOST_WORDS


def _joinings(parts: Sequence[str]) -> Iterator[str]:
    yield " ".join(parts)
    pieces = 0
    while pieces < len(parts) and len(parts[-pieces - 1]) <= _LONGEST_PIECE_OF_A_WORD:
        pieces += 1
    # Words that are merely short, as in "ok" and "lol", are each whole already.
    if pieces > 1 and min(map(len, parts[-pieces:])) <= 2:
        yield " ".join((*parts[:-pieces], "".join(parts[-pieces:])))


def _adds_a_category(whole: Reading, part: Reading) -> bool:
    return any(
        whole.highest(name) >= PRESENT > part.highest(name)
        for name in ("threat", "self_harm", "hate")
    )


def _carries_on(whole: Reading, earlier: Reading, last_size: int) -> bool:
    """Whether the newest part belongs to the abuse, as "you" does after "hurt"."""
    newest = len(whole.message.text) - last_size
    if earlier.matches:
        return any(match.end > newest for match in whole.matches)
    is_marked = any(end > newest for _, end in whole.prediction.spans)
    return is_marked or whole.prediction.risk > earlier.prediction.risk + 0.05
