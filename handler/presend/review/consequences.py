"""Describes a change of standing as an entry for the member's history."""

import uuid
from collections.abc import Sequence

from presend.review.history import Entry, Kind
from presend.review.standing import Standing


def consequence(
    before: Standing, after: Standing, entries: Sequence[Entry], now: float
) -> Entry | None:
    """None where the member would notice no difference. The latest of `entries` caused it."""
    was, restriction = before.restriction_at(now), after.restriction_at(now)
    kind: Kind
    if restriction and not restriction.is_same_as(was):
        kind = "restricted"
    elif was and not restriction:
        kind = "restriction_lifted"
    elif before.status(now) != after.status(now):
        kind = "warned" if after.status(now) == "warned" else "warning_lifted"
    else:
        return None
    cause = next((entry for entry in reversed(entries) if not entry.is_consequence), None)
    return Entry(
        id=f"consequence/{uuid.uuid4().hex}",
        kind=kind,
        at=max(now, cause.at if cause else 0),
        moderator=cause.moderator if cause else None,
        case_id=restriction.cause if restriction else cause.case_id if cause else None,
        restriction=restriction,
        follows=cause.id if cause else None,
        is_consequence=True,
    )
