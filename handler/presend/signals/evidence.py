"""Gathers every signal and count of one message."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from presend.signals.activity import Activity
from presend.signals.consent import find_consent
from presend.signals.context import Turn
from presend.signals.outside import Outside
from presend.signals.patterns import Domains, find_patterns
from presend.signals.provocation import count_abuse_received
from presend.signals.reading import Read, Reading
from presend.signals.replies import GOODBYE
from presend.signals.signal import ACTIVITY_SIGNALS, PRESENT, Signal
from presend.signals.splitting import fragments, split_abuse
from presend.signals.swearing import count_aimed_words

# Of a longer earlier message, the models read this much at each end. It bounds a check's time.
_READ_AT_EACH_END = 150


class Evidence(NamedTuple):
    signals: tuple[Signal, ...]
    # What a rule's conditions read: each score and each count, by name.
    facts: dict[str, float]
    # The message joined to those before it, where only the whole is flagged.
    whole: Reading | None

    def with_activity(self, activity: Activity, limits: Activity) -> "Evidence":
        counts = zip(ACTIVITY_SIGNALS, activity, limits, strict=True)
        reached = {name: 1.0 for name, count, limit in counts if count >= limit}
        signals = (*self.signals, *(Signal(*pair) for pair in reached.items()))
        return Evidence(signals, self.facts | reached | activity._asdict(), self.whole)

    def with_outside(self, outside: Outside) -> "Evidence":
        return Evidence((*self.signals, *outside.signals), self.facts | outside.facts, self.whole)


def gather(message: Reading, context: Sequence[Turn], read: Read, domains: Domains) -> Evidence:
    patterns = find_patterns(message.message.text, domains, message.message.folded)
    scores, whole = dict(message.prediction.signals), None
    counts = Counter(f"{match.severity}_words" for match in message.matches)
    counts.update(context_length=len(context), aimed_words=count_aimed_words(message))
    if context:
        context = [Turn(speaker, _shortened(text)) for speaker, text in context]
        if parts := fragments(message.message.text, context):
            patterns = patterns or list(_completed(parts, message.message.text, domains))
            if whole := split_abuse(parts, message, read):
                scores["split_message"] = (
                    1.0 if whole.matches else max(whole.prediction.risk, PRESENT)
                )
        consent = find_consent(whole or message, context, read)
        scores |= {"after_refusal": consent.refusal, "welcomed": consent.welcome}
        counts["messages_since_refusal"] = consent.messages_since_refusal
        if consent.messages_since_refusal == 1 and GOODBYE.search(message.message.text):
            counts["goodbyes"] = 1
        if message.is_flagged or whole:
            counts["abuse_received"] = count_abuse_received(context, read)

    facts = {**message.scores, **scores, **counts}
    if whole:
        # An excuse must hold for all that was said.
        facts |= {n: max(facts.get(n, 0), whole.scores[n]) for n in whole.prediction.categories}
        facts["aimed_words"] += count_aimed_words(whole)
        facts["severe_words"] = counts["severe_words"] or sum(
            match.severity == "severe" for match in whole.matches
        )
    for signal in patterns:
        facts[signal.name] = max(facts.get(signal.name, 0), signal.score)
    facts["contact_details"] = sum(signal.name != "suspicious_link" for signal in patterns)
    present = (Signal(name, score) for name, score in scores.items() if score >= PRESENT)
    return Evidence((*present, *patterns), facts, whole)


def _shortened(text: str) -> str:
    if len(text) <= 2 * _READ_AT_EACH_END:
        return text
    return f"{text[:_READ_AT_EACH_END]} {text[-_READ_AT_EACH_END:]}"


def _completed(parts: Sequence[str], message: str, domains: Domains) -> Iterator[Signal]:
    """Contact details that begin in an earlier message and end in this one."""
    joined = " ".join(parts)
    newest = len(joined) - len(parts[-1])
    indent = len(message) - len(message.lstrip())
    for signal in find_patterns(joined, domains):
        if (signal.start or 0) < newest < (signal.end or 0):
            yield replace(signal, start=indent, end=(signal.end or 0) - newest + indent)
