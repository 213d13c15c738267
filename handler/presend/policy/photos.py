"""Applies a policy's thresholds and rules to what a provider found in a photo."""

from collections.abc import Mapping

from presend.policy.actions import Action, mildest, strictest
from presend.policy.decision import Decision, Handling, case_asked_for, notices_of
from presend.policy.settings import Policy
from presend.signals.outside import Outside
from presend.signals.signal import PHOTO_FACTS


def photo_actions(policy: Policy, categories: Mapping[str, float]) -> dict[str, Action]:
    """For each category that reaches a threshold, the highest score first."""
    ranked = sorted(categories, key=lambda name: -categories[name])
    actions = {name: policy.images[name].action_at(categories[name]) for name in ranked}
    return {name: action for name, action in actions.items() if action != "allow"}


def decide_photo(policy: Policy, categories: Mapping[str, float], outside: Outside) -> Decision:
    own = strictest(photo_actions(policy, categories).values())
    rules = [
        rule
        for rule in policy.rules
        # A rule about words says nothing of a photo, even if it only asks for their absence.
        if rule.when.keys() <= PHOTO_FACTS
        and rule.holds({**categories, **outside.facts})
        and (own != "allow" or not rule.only_excuses)
    ]
    limited = mildest((own, *(rule.at_most for rule in rules)))
    action = strictest((limited, *(rule.action for rule in rules if rule.action != "as_whole")))
    handling = Handling(
        case_asked_for(rules) or ("none" if action == "allow" else "usual"),
        may_strike=all(rule.strike for rule in rules),
        is_flagged_by_rules_alone=bool(rules) and own == "allow",
    )
    # As with the models, a provider's doubt never makes anything Inappropriate.
    return Decision(
        "appropriate" if action == "allow" else "potentially_inappropriate",
        action,
        tuple(rule.name for rule in rules),
        notices_of(policy, rules),
        handling,
    )
