"""A policy's settings, and the action that they give for the flag words and the models' scores."""

from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from presend.policy.actions import Action, Verdict, strictest
from presend.policy.rules import Name, Rule, Table
from presend.signals.activity import Activity
from presend.signals.patterns import Domains, normalized_domain
from presend.signals.signal import PRESENT

_LEAST_TOLERATED_SCORE = 0.2
# A message with one of these is not excused by its category.
_OBJECTING_SIGNALS = "asks_for_money", "says_underage"
_Threshold = Annotated[float, Field(gt=0, le=1)]
_ActivityLimit = Annotated[int, Field(ge=2, le=100)]


class WordRules(Table):
    """The action for a match of each severity. An ignored word is no match at all."""

    mild: Literal[Action, "ignore"]
    strong: Literal[Action, "ignore"]
    severe: Literal[Action, "ignore"]


class ModelRules(Table):
    threshold: _Threshold
    action: Action
    # For a message in a language that the models can't read.
    unjudged: Action


class CategoryRules(Table):
    # Where set, this category's own score decides in place of the overall one.
    threshold: _Threshold | Literal["never"] | None = None
    # Scores from which a flagged message gets a stricter action.
    review: _Threshold | Literal["never"] | None = None
    block: _Threshold | Literal["never"] | None = None


class ImageRules(Table):
    """The scores from which a photo gets each action."""

    warn: _Threshold | Literal["never"] = "never"
    review: _Threshold | Literal["never"] = "never"
    block: _Threshold | Literal["never"] = "never"

    def action_at(self, score: float) -> Action:
        actions: tuple[Action, ...] = "warn", "review", "block"
        return strictest(each for each in actions if _reaches(score, getattr(self, each)))


class StrikeRules(Table):
    # The points for a strike of each severity.
    mild: int = Field(ge=0)
    strong: int = Field(ge=0)
    severe: int = Field(ge=0)
    expire_days: float = Field(gt=0, le=3_650)
    warn_at: int = Field(gt=0)
    restrict_at: int = Field(gt=0)
    restrict_hours: float = Field(gt=0, le=87_600)
    doubts_for_review: int = Field(gt=0)


class ActivityLimits(Table):
    """The count from which each signal is present."""

    high_rate: _ActivityLimit
    many_recipients: _ActivityLimit
    repeated_text: _ActivityLimit

    @property
    def limits(self) -> Activity:
        return Activity(self.high_rate, self.many_recipients, self.repeated_text)


def _domain(text: str) -> str:
    try:
        return normalized_domain(text)
    except ValueError as error:
        raise ValueError(f"holds {text!r}: {error}") from None


class LinkLists(Table):
    allowed: list[Annotated[str, AfterValidator(_domain)]]
    refused: list[Annotated[str, AfterValidator(_domain)]]

    @cached_property
    def domains(self) -> Domains:
        return Domains(frozenset(self.allowed), frozenset(self.refused))


class NoticeText(Table):
    to: Literal["sender", "recipient"]
    text: str = Field(min_length=1, max_length=1_000)


class Policy(Table):
    text: Literal["message", "name"]
    words: WordRules
    models: ModelRules
    categories: dict[str, CategoryRules]
    images: dict[str, ImageRules]
    strikes: StrikeRules
    activity: ActivityLimits
    links: LinkLists
    notices: dict[Name, NoticeText]
    rules: list[Rule]

    @cached_property
    def severities(self) -> frozenset[str]:
        """Those that count as a match."""
        return frozenset(name for name, action in vars(self.words).items() if action != "ignore")

    def flags(self, risk: float, scores: Mapping[str, float], signals: Mapping[str, float]) -> bool:
        own = {
            name: rules.threshold
            for name, rules in self.categories.items()
            if rules.threshold is not None and name in scores
        }
        if any(_reaches(scores[name], threshold) for name, threshold in own.items()):
            return True
        if risk < self.models.threshold:
            return False
        if any(signals.get(name, 0) >= PRESENT for name in _OBJECTING_SIGNALS):
            return True
        # A message in a category that a team tolerates passes only if no other is likely.
        tolerated = max((scores[name] for name in own), default=0.0)
        other = max((score for name, score in scores.items() if name not in own), default=0.0)
        return tolerated <= max(other, _LEAST_TOLERATED_SCORE) or other >= 0.5

    def decide(
        self, severities: Iterable[str], scores: Mapping[str, float], *, is_doubted: bool
    ) -> tuple[Verdict, Action]:
        """Before any rule. `severities` are those of the dictionary's matches."""
        actions: list[Action] = [getattr(self.words, severity) for severity in severities]
        verdict: Verdict = "inappropriate" if actions else "potentially_inappropriate"
        if is_doubted:
            actions.append(self.models.action)
            for name, rules in self.categories.items():
                if _reaches(scores.get(name, 0.0), rules.review):
                    actions.append("review")
                if _reaches(scores.get(name, 0.0), rules.block):
                    actions.append("block")
        return verdict if actions else "appropriate", strictest(actions)


def _reaches(score: float, threshold: float | str | None) -> bool:
    return isinstance(threshold, int | float) and score >= threshold
