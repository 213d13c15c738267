"""Applies a policy's rules to what the flag words and the models make of a message."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from presend.policy.actions import Action, Verdict, mildest, strictest
from presend.policy.rules import Rule
from presend.policy.settings import Policy
from presend.signals.evidence import Evidence
from presend.signals.reading import Reading


@dataclass(frozen=True, slots=True)
class Notice:
    """Words for the app to show."""

    to: Literal["sender", "recipient"]
    code: str
    text: str


@dataclass(frozen=True, slots=True)
class Handling:
    """What the review loop does with the message once it is sent."""

    case: Literal["none", "usual", "requested", "urgent"] = "usual"
    may_strike: bool = True
    is_flagged_by_rules_alone: bool = False
    # A rule that applied rests on more than the message's own words.
    rests_on_context: bool = False
    # Our own check would have let it through.
    is_flagged_by_vendor: bool = False


class Decision(NamedTuple):
    verdict: Verdict
    action: Action
    rules: tuple[str, ...]
    notices: tuple[Notice, ...]
    handling: Handling


def apply_rules(policy: Policy, reading: Reading, evidence: Evidence) -> Decision:
    verdict, action = _before_rules(policy, reading)
    can_excuse = reading.is_flagged or evidence.whole
    rules = [
        rule
        for rule in policy.rules
        if rule.holds(evidence.facts) and (can_excuse or not rule.only_excuses)
    ]
    if evidence.whole and any(rule.action == "as_whole" for rule in rules):
        action = strictest((action, _before_rules(policy, evidence.whole)[1]))
    limit = mildest(("block", *(rule.at_most for rule in rules)))
    raised = (rule.action for rule in rules if rule.action != "as_whole")
    held: Action = "allow" if reading.prediction.language.is_judged else policy.models.unjudged
    action = strictest((mildest((action, limit)), held, *raised))
    is_excused = limit == action == "allow"
    if verdict != "inappropriate" and (action != "allow" or is_excused):
        verdict = "appropriate" if is_excused else "potentially_inappropriate"

    handling = Handling(
        case_asked_for(rules) or ("none" if is_excused or verdict == "appropriate" else "usual"),
        may_strike=all(rule.strike for rule in rules),
        is_flagged_by_rules_alone=bool(rules) and not reading.is_flagged,
        rests_on_context=any(rule.needs_context for rule in rules),
    )
    names = tuple(rule.name for rule in rules)
    return Decision(verdict, action, names, notices_of(policy, rules), handling)


def case_asked_for(rules: list[Rule]) -> Literal["requested", "urgent"] | None:
    asked = {rule.case for rule in rules if rule.case}
    return "urgent" if "urgent" in asked else "requested" if asked else None


def notices_of(policy: Policy, rules: list[Rule]) -> tuple[Notice, ...]:
    wordings = {code: policy.notices[code] for rule in rules for code in rule.notices}
    return tuple(Notice(each.to, code, each.text) for code, each in wordings.items())


def _before_rules(policy: Policy, reading: Reading) -> tuple[Verdict, Action]:
    severities = (match.severity for match in reading.matches)
    return policy.decide(severities, reading.prediction.categories, is_doubted=reading.is_doubted)
