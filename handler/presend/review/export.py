"""Moderators' decisions as labelled rows."""

from collections.abc import Iterator

from presend.review.cases import Case
from presend.review.repository import CaseRepository
from presend.review.times import timestamp

COLUMNS = "message", "label", "group", "case_id", "decided_by", "decided_at"
# Marks a row as a moderator's, and says how it came to them.
GROUP_PREFIX = "review/"


def decided_rows(repository: CaseRepository) -> Iterator[tuple[str, ...]]:
    """A case under appeal is not decided, and one whose text has expired has nothing to give."""
    for cases in repository.pages("decided"):
        for case, excerpt in zip(cases, repository.messages(cases), strict=True):
            if excerpt:
                decision = case.decisions[-1]
                label = "harmful" if case.status == "confirmed" else "harmless"
                group, when = GROUP_PREFIX + _origin(case), timestamp(decision.at)
                yield excerpt.text, label, group, case.id, decision.moderator, when


def _origin(case: Case) -> str:
    if case.kind == "feedback":
        return "feedback"
    return str(case.finding.flagged_by) if case.was_flagged and case.finding else "report"
