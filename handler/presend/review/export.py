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
            if excerpt and (decision := case.decision) and _holds_for_the_line_alone(case):
                label = "harmful" if case.status == "confirmed" else "harmless"
                group, when = GROUP_PREFIX + _origin(case), timestamp(decision.at)
                yield excerpt.text, label, group, case.id, decision.moderator, when


def _holds_for_the_line_alone(case: Case) -> bool:
    """A model reads one line, so it must not learn a decision that was about something else."""
    finding = case.finding
    if finding is None:
        return True
    was_line_flagged = finding.flagged_by in ("dictionary", "models", "vendor")
    if case.status == "dismissed":
        return not (was_line_flagged and finding.is_excused and finding.rests_on_context)
    if finding.is_for_welfare or (case.decision and case.decision.outcome):
        return False
    return was_line_flagged or not (case.has_context or finding.rules)


def _origin(case: Case) -> str:
    return "report" if case.source == "reports" else case.source
