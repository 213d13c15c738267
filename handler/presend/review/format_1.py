"""What store format 1 meant, in the terms of format 2."""

from collections.abc import Sequence

from presend.review.cases import Case
from presend.review.standing import Restriction, Standing


def converted_case(case: Case) -> Case:
    """Format 1 kept only a case's present strike, which stands for each that it had."""
    strike = case.strike
    decisions = tuple(
        each.model_copy(update={"strike": strike if each.status == "confirmed" else None})
        for each in case.decisions
    )
    is_automatic = strike and all(strike.at < each.at for each in decisions)
    return case.model_copy(
        update={
            "decisions": decisions,
            "automatic_strike": strike if is_automatic else None,
            "counted_before": _counters(case),
        }
    )


def converted_restriction(standing: Standing, cases: Sequence[Case]) -> Restriction | None:
    """Format 1 did not say which strike began an automatic restriction."""
    restriction = standing.restriction
    if restriction is None or restriction.moderator:
        return restriction
    earlier = [(c.strike.at, c.id) for c in cases if c.strike and c.strike.at <= restriction.since]
    return restriction.model_copy(update={"cause": max(earlier)[1] if earlier else None})


def _counters(case: Case) -> tuple[str, ...]:
    if case.kind != "message" or case.finding is None:
        return ()
    decided = [f"{case.decision.status}:{case.source}"] if case.decision else []
    categories = (f"category:{name}" for name in case.finding.categories)
    return f"opened:{case.source}", *categories, *decided
