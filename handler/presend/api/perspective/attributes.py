"""Perspective's attributes, from our scores."""

from collections.abc import Callable

from presend.models.ensemble import Ensemble
from presend.result import Result


def _toxicity(result: Result) -> float:
    if any(match.category != "spam" for match in result.matches):
        return 1.0
    # Our risk counts spam as harm, and Perspective's toxicity doesn't.
    if result.categories.get("spam", 0) >= 0.5:
        abuse = (score for name, score in result.categories.items() if name != "spam")
        return min(result.score, max(abuse, default=0.0))
    return result.score


def _severe_toxicity(result: Result) -> float:
    if any(match.severity == "severe" and match.category != "spam" for match in result.matches):
        return 1.0
    return round(_toxicity(result) * _highest("hate", "misogyny", "threat", "self_harm")(result), 4)


def _highest(*categories: str) -> Callable[[Result], float]:
    return lambda result: max(result.categories[name] for name in categories)


_SCORERS: dict[str, Callable[[Result], float]] = {
    "TOXICITY": _toxicity,
    "SEVERE_TOXICITY": _severe_toxicity,
    "IDENTITY_ATTACK": _highest("hate", "misogyny"),
    "INSULT": _highest("insult"),
    "PROFANITY": _highest("profanity"),
    "THREAT": _highest("threat"),
    "SEXUALLY_EXPLICIT": _highest("sexual"),
    "SPAM": _highest("spam"),
    "FLIRTATION": lambda result: result.signal_scores["flirting"],
}


def current_name(attribute: str) -> str | None:
    """An attribute that we score, allowing for the older spellings that clients still send."""
    name = "PROFANITY" if attribute == "OBSCENE" else attribute.removesuffix("_EXPERIMENTAL")
    return name if name in _SCORERS else None


def scorer(attribute: str, ensemble: Ensemble) -> Callable[[Result], float] | None:
    name = current_name(attribute)
    is_scored = ensemble.scores_signals if name == "FLIRTATION" else ensemble.scores_categories
    return _SCORERS[name] if name and (is_scored or name == "TOXICITY") else None
