"""Counts the abuse that the sender is answering, so that a victim's reply earns no strike."""

from collections.abc import Sequence

from presend.signals.consent import refuses
from presend.signals.context import Turn
from presend.signals.reading import Read, Reading
from presend.signals.signal import PRESENT
from presend.signals.swearing import count_aimed_words

_RECENT_TURNS = 8
# Striking a victim costs more than sparing someone who was barely provoked.
_PROVOKING_RISK = 0.3
_ATTACKS = "insult", "hate", "misogyny", "threat", "self_harm", "sexual"


def count_abuse_received(context: Sequence[Turn], read: Read) -> int:
    """Nothing counts if the sender attacked first. Writing on after a refusal is abuse too."""
    count, has_refused, since_refusal = 0, False, 0
    for index, (speaker, text) in enumerate(context):
        line = read(text)
        is_refusal = refuses(line)
        if speaker == "sender":
            if _attacks(line) and not (count or is_refusal or has_refused):
                return 0
            has_refused, since_refusal = is_refusal or (has_refused and _attacks(line)), 0
            continue
        since_refusal += has_refused
        provokes = _attacks(line) or (not line.matches and line.prediction.risk >= _PROVOKING_RISK)
        is_abuse = (provokes and not is_refusal) or since_refusal > 1
        count += is_abuse and len(context) - index <= _RECENT_TURNS
    # A caller may pass only the sender's own lines. Nobody refuses unless there was a cause.
    return count or int(has_refused and all(turn.speaker == "sender" for turn in context))


def _attacks(line: Reading) -> bool:
    return line.is_flagged and (line.highest(*_ATTACKS) >= PRESENT or count_aimed_words(line) > 0)
