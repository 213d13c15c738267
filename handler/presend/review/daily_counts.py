"""Daily counts for the console's charts. They name no member."""

from collections import Counter
from contextlib import suppress
from typing import Any

from presend.errors import StorageError
from presend.review.cases import Case
from presend.review.repository import CaseRepository
from presend.review.stores.interface import RecordKey
from presend.review.times import DAY, timestamp

_OWNER = "tally"
_KEPT_DAYS = 400


def count_change(repository: CaseRepository, before: Case | None, after: Case) -> None:
    """All that happens to a case counts on the day that it was opened."""
    amounts = _counts(after)
    amounts.subtract(_counts(before) if before else ())
    if changed := {name: amount for name, amount in amounts.items() if amount}:
        expires_at = int(after.created_at + _KEPT_DAYS * DAY)
        # The case is safe already, and a chart that is one short is no reason to say otherwise.
        with suppress(StorageError):
            repository.store.add(RecordKey(_OWNER, _day(after.created_at)), changed, expires_at)


def daily_counts(repository: CaseRepository, days: int) -> list[dict[str, Any]]:
    names = [_day(repository.now() - back * DAY) for back in reversed(range(days))]
    found = repository.store.counters(_OWNER, names[0])
    return [{"day": name, "counts": found.get(name, {})} for name in names]


def _counts(case: Case) -> Counter[str]:
    if case.kind != "message" or case.finding is None:
        return Counter()
    source = case.finding.flagged_by if case.was_flagged else "reports"
    names = [f"opened:{source}", *(f"category:{name}" for name in case.finding.categories)]
    if case.decisions:
        names.append(f"{case.decisions[-1].status}:{source}")
    return Counter(names)


def _day(seconds: float) -> str:
    return timestamp(seconds)[:10]
