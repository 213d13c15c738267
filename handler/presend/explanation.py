"""Why a message got its verdict and its action, in sentences for a moderator."""

from collections.abc import Iterator

from presend.dictionary.entry import SEVERITIES
from presend.policy.settings import Policy
from presend.policy.wording import sentence_of
from presend.reader import Reader
from presend.result import Result
from presend.signals.reading import Reading


def outcome_of(result: Result) -> str:
    """Two policies treat a message alike if they give the same one."""
    handling = result.handling
    notes = ["no strike"] if result.action == "block" and not handling.may_strike else []
    notes += ["a case"] if handling.case in ("requested", "urgent") else []
    notes += [f"notice {notice.code}" for notice in result.notices]
    return result.action + (f" ({', '.join(notes)})" if notes else "")


def explain(reader: Reader, result: Result) -> list[str]:
    policy, reading = reader.policy, reader.read(result.message)
    lines = [*_words(policy, reading), *_models(policy, reading)]
    lines += (
        f"The rule {rule.name} applies. {sentence_of(rule)}"
        for rule in policy.rules
        if rule.name in result.rules
    )
    if result.score > reading.prediction.risk:
        lines.append("The scores are for this message joined to the ones just before it.")
    if reading.is_flagged and result.action == "allow":
        lines.append("So the message is flagged, and is allowed all the same.")
    return lines


def _words(policy: Policy, reading: Reading) -> Iterator[str]:
    counted = {match.term: match for match in reading.matches}
    for match in list(counted.values())[:10]:
        yield (
            f"It matches the flag word “{match.term}” ({match.category}, {match.severity}). "
            f"The policy's action for that severity is {getattr(policy.words, match.severity)}."
        )
    if counted:
        yield "A flag word decides the verdict whatever the risk, and sets its category to 100%."
    ignored = {m.term: m for m in reading.message.matches(SEVERITIES) if m.term not in counted}
    for match in list(ignored.values())[:10]:
        if match.severity not in policy.severities:
            yield f"It holds “{match.term}”, but the policy ignores {match.severity} words."


def _models(policy: Policy, reading: Reading) -> Iterator[str]:
    prediction, threshold = reading.prediction, policy.models.threshold
    if not prediction.language.is_judged:
        yield (
            "The models can't read this language, so the message was not judged. "
            f"The policy's action for that is {policy.models.unjudged}."
        )
        if not reading.is_doubted:
            return
    risk = f"The models' risk is {prediction.risk:.0%}"
    if not prediction.language.is_judged:
        yield "The models flag it all the same, for the parts that they can read."
    elif prediction.risk < threshold:
        yield f"{risk}, which is under the policy's threshold of {threshold:.0%}."
    elif reading.is_doubted:
        yield (
            f"{risk}, which reaches the policy's threshold of {threshold:.0%}. "
            f"Its action for that is {policy.models.action}."
        )
    else:
        yield f"{risk}, but the policy tolerates the category that it comes from."
    for name, rules in policy.categories.items() if reading.is_doubted else ():
        score = prediction.categories.get(name, 0.0)
        limits = {
            "flags it": rules.threshold,
            "asks for review": rules.review,
            "blocks": rules.block,
        }
        for effect, limit in limits.items():
            if isinstance(limit, int | float) and score >= limit:
                yield f"The {name} score is {score:.0%}, and the policy {effect} from {limit:.0%}."
    scores = prediction.categories
    if not reading.is_flagged and (likely := [n for n in scores if scores[n] >= 0.5]):
        yield f"A high score for {' or '.join(likely)} does not flag a message by itself."
