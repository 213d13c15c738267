"""Puts a vendor's opinion in the place of our models' own on spam, and on nothing else."""

from dataclasses import replace

from presend.policy.settings import Policy
from presend.signals.reading import Reading
from presend.signals.signal import PRESENT


def with_opinion(reading: Reading, policy: Policy, *, is_spam: bool) -> Reading:
    """A spam filter that allows a threat has not judged it, so the other categories stand."""
    own, spam = reading.prediction, float(is_spam)
    others = max((score for name, score in own.categories.items() if name != "spam"), default=0.0)
    risk = 1.0 if is_spam else own.risk
    if not is_spam and others < min(own.categories.get("spam", 0.0), PRESENT):
        risk = min(risk, others)
    prediction = replace(own, risk=risk, categories=own.categories | {"spam": spam})
    is_matched = any(match.category == "spam" for match in reading.matches)
    return replace(
        reading,
        prediction=prediction,
        scores={**reading.scores, "spam": max(spam, float(is_matched))},
        is_doubted=policy.flags(risk, prediction.categories, own.signals),
    )
