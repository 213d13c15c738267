"""A policy, and the verdict and action that it gives."""

from collections.abc import Iterable, Mapping
from typing import Annotated, Literal, get_args

from pydantic import BaseModel, ConfigDict, Field

Verdict = Literal["appropriate", "potentially_inappropriate", "inappropriate"]
Action = Literal["allow", "warn", "review", "block"]
Severity = Literal["mild", "strong", "severe"]

_MILDEST_FIRST: tuple[Action, ...] = get_args(Action)
_LEAST_TOLERATED_SCORE = 0.2
_Threshold = Annotated[float, Field(gt=0, le=1)]


class _Rules(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, strict=True, allow_inf_nan=False)


class WordRules(_Rules):
    """The action for a match of each severity. An ignored word is no match at all."""

    mild: Literal[Action, "ignore"]
    strong: Literal[Action, "ignore"]
    severe: Literal[Action, "ignore"]


class ModelRules(_Rules):
    threshold: _Threshold
    action: Action
    # For a message in a language that the models can't read.
    unjudged: Action


class CategoryRules(_Rules):
    # Where set, this category's own score decides in place of the overall one.
    threshold: _Threshold | Literal["never"] | None = None
    # Scores from which a flagged message gets a stricter action.
    review: _Threshold | Literal["never"] | None = None
    block: _Threshold | Literal["never"] | None = None


class StrikeRules(_Rules):
    # The points for a strike of each severity.
    mild: int = Field(ge=0)
    strong: int = Field(ge=0)
    severe: int = Field(ge=0)
    expire_days: float = Field(gt=0, le=3_650)
    warn_at: int = Field(gt=0)
    restrict_at: int = Field(gt=0)
    restrict_hours: float = Field(gt=0, le=87_600)
    doubts_for_review: int = Field(gt=0)


class Policy(_Rules):
    words: WordRules
    models: ModelRules
    categories: dict[str, CategoryRules]
    strikes: StrikeRules

    @property
    def severities(self) -> frozenset[str]:
        """Those that count as a match."""
        return frozenset(name for name, action in vars(self.words).items() if action != "ignore")

    def flags(self, risk: float, scores: Mapping[str, float]) -> bool:
        own = {
            name: rules.threshold
            for name, rules in self.categories.items()
            if rules.threshold is not None and name in scores
        }
        if any(_reaches(scores[name], threshold) for name, threshold in own.items()):
            return True
        if risk < self.models.threshold:
            return False
        # A message in a category that a team tolerates passes only if no other is likely.
        tolerated = max((scores[name] for name in own), default=0.0)
        other = max((score for name, score in scores.items() if name not in own), default=0.0)
        return tolerated <= max(other, _LEAST_TOLERATED_SCORE) or other >= 0.5

    def decide(
        self,
        severities: Iterable[str],
        risk: float,
        scores: Mapping[str, float],
        is_judged: bool = True,
    ) -> tuple[Verdict, Action]:
        """`severities` are those of the dictionary's matches; the rest is from the models."""
        actions: list[Action] = [getattr(self.words, severity) for severity in severities]
        verdict: Verdict = "inappropriate" if actions else "potentially_inappropriate"
        if not is_judged and self.models.unjudged != "allow":
            actions.append(self.models.unjudged)
        if self.flags(risk, scores):
            actions.append(self.models.action)
            for name, rules in self.categories.items():
                if _reaches(scores.get(name, 0.0), rules.review):
                    actions.append("review")
                if _reaches(scores.get(name, 0.0), rules.block):
                    actions.append("block")
        return (
            (verdict, max(actions, key=_MILDEST_FIRST.index))
            if actions
            else ("appropriate", "allow")
        )


def action_for_member(action: Action, *, is_restricted: bool) -> Action:
    """Nothing from a restricted member is delivered, whatever its verdict."""
    return "block" if is_restricted else action


def _reaches(score: float, threshold: float | str | None) -> bool:
    return isinstance(threshold, int | float) and score >= threshold
