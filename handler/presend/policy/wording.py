"""A rule's conditions and effects in plain words."""

from presend.policy.rules import Condition, Rule
from presend.signals.signal import COUNTS, PRESENT


def conditions_of(rule: Rule) -> list[str]:
    return [_condition(name, condition) for name, condition in rule.when.items()]


def effects_of(rule: Rule) -> list[str]:
    effects = []
    if rule.action == "as_whole":
        effects.append("the action that the message would get if it were sent whole")
    elif rule.action != "allow":
        effects.append(f"at least {rule.action}")
    if rule.at_most != "block":
        effects.append(f"at most {rule.at_most}")
    if not rule.strike:
        effects.append("no strike")
    if rule.case:
        effects.append("an urgent case" if rule.case == "urgent" else "a case")
    return effects + [f"the notice {code}" for code in rule.notices] or ["nothing more"]


def sentence_of(rule: Rule) -> str:
    return f"When: {', '.join(conditions_of(rule))}. Then: {', '.join(effects_of(rule))}."


def _condition(name: str, condition: Condition) -> str:
    if condition.countries:
        return f"country is {'' if condition.among else 'not '}{' or '.join(condition.countries)}"
    least, below, words = condition.least, condition.below, name.replace("_", " ")
    if (least, below) == (PRESENT, None):
        return words
    if (least, below) == (None, PRESENT):
        return f"no {words}"
    form = "g" if name in COUNTS else ".0%"
    limits = [f"{least:{form}} or more" if least else "", f"under {below:{form}}" if below else ""]
    return f"{words} is {' and '.join(filter(None, limits)) or 'anything'}"
