"""The verdicts, the actions and the severities."""

from collections.abc import Iterable
from typing import Literal, get_args

Verdict = Literal["appropriate", "potentially_inappropriate", "inappropriate"]
Action = Literal["allow", "warn", "review", "block"]
Severity = Literal["mild", "strong", "severe"]

_MILDEST_FIRST: tuple[Action, ...] = get_args(Action)


def strictest(actions: Iterable[Action]) -> Action:
    return max(actions, key=_MILDEST_FIRST.index, default="allow")


def mildest(actions: Iterable[Action]) -> Action:
    return min(actions, key=_MILDEST_FIRST.index)


def action_for_member(action: Action, *, is_restricted: bool) -> Action:
    """Nothing from a restricted member is delivered, whatever its verdict."""
    return "block" if is_restricted else action
