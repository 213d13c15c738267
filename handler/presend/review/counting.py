"""Keeps one nameless record for each case and each change of standing, to count by.

They outlive the cases and their members. Writing one again is harmless, where adding to a counter
would count twice.
"""

from bisect import bisect_right
from contextlib import suppress

from presend.errors import ConflictError
from presend.review.cases import Case, digest
from presend.review.history import Entry
from presend.review.stores.interface import NEVER, Record, RecordKey, Store
from presend.review.times import DAY, HOUR, day_of
from presend.runtime.retry import retry_on_conflict

LANE = "counted"
# Each name stands for a wait of less than this many seconds, and no less than the one before.
WAITS = {
    "1_minute": 60,
    "5_minutes": 300,
    "15_minutes": 900,
    "1_hour": HOUR,
    "4_hours": 4 * HOUR,
    "1_day": DAY,
    "3_days": 3 * DAY,
    "7_days": 7 * DAY,
    "longer": NEVER,
}


def count_case(store: Store, case: Case) -> None:
    """All that happens to a case counts on the day that it was opened."""
    # The exact time goes with the case, and then nothing links this record to its member.
    key = RecordKey(digest("count", case.id, repr(case.created_at))[:32], "count")
    edits = f"{case.edits:09}"

    def attempt() -> None:
        old = store.get(key)
        if old is None or old.data < edits:
            version = old.version + 1 if old else 1
            store.put(_record(key, edits, version, case.created_at, tags_of(case)))

    retry_on_conflict(attempt)


def count_consequence(store: Store, change: Entry) -> None:
    tags = [f"measure:{change.kind}"]
    if change.restriction:
        tags.append(f"kind:{change.restriction.kind}")
    with suppress(ConflictError):
        store.put(_record(RecordKey(digest(change.id)[:32], "count"), "-", 1, change.at, tags))


def tags_of(case: Case) -> list[str]:
    """The measures that the case counts in, and what they can be broken down by."""
    tags = [f"measure:{name}" for name, applies in _measures(case).items() if applies]
    tags.append(f"source:{case.source}")
    if case.kind == "message" and (finding := case.finding):
        tags += (f"category:{name}" for name in finding.categories)
        tags.append(f"language:{finding.language}")
    decisions = [each for each in case.decisions if not each.undone]
    if case.kind == "message" and decisions:
        tags.append(f"decided_within:{_wait(decisions[0].at - case.created_at)}")
    if case.appealed_at is not None:
        answers = [each.at - case.appealed_at for each in decisions if each.at >= case.appealed_at]
        tags += (f"appeal_decided_within:{_wait(seconds)}" for seconds in answers[:1])
    return tags + [f"less:{name}" for name in case.counted_before]


def _measures(case: Case) -> dict[str, object]:
    appeals: dict[str, object] = {
        "appealed": case.appeal_outcome,
        "appeal_upheld": case.appeal_outcome == "upheld",
        "appeal_rejected": case.appeal_outcome == "rejected",
    }
    if case.kind != "message" or case.finding is None:
        return appeals
    decision = case.decision
    return {
        "opened": True,
        "reported": case.reporters,
        "blocked": case.was_flagged and case.finding.action == "block",
        "held": case.was_flagged and case.finding.action == "review",
        "struck_automatically": case.automatic_strike,
        "struck_by_moderator": case.strike and not case.automatic_strike,
        "confirmed": decision and decision.status == "confirmed",
        "dismissed": decision and decision.status == "dismissed",
        "welfare": case.is_for_welfare or (decision and decision.outcome),
        **appeals,
    }


def _wait(seconds: float) -> str:
    return list(WAITS)[bisect_right(list(WAITS.values()), seconds)]


def _record(key: RecordKey, data: str, version: int, at: float, tags: list[str]) -> Record:
    return Record(key, data, NEVER, version, LANE, f"{day_of(at)}-{key.owner}", " ".join(tags))
