"""The counts for a transparency report, as rows."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import get_args

from presend.review.cases import Lane
from presend.review.counting import WAITS, tags_of
from presend.review.daily_counts import Days, add_up, count_name, daily_counts
from presend.review.repository import readable_cases
from presend.review.stores.interface import Store
from presend.review.times import day_of
from presend.review.upkeep import is_converted

COLUMNS = "period", "measure", "by", "value", "count"
# The length of the part of a date that names each period.
PERIODS = {"day": 10, "month": 7, "year": 4}

_MEASURES = {
    "opened": "cases",
    "reported": "messages_reported",
    "blocked": "messages_blocked",
    "held": "messages_held",
    "struck_automatically": "automatic_strikes",
    "struck_by_moderator": "moderator_strikes",
    "confirmed": "cases_confirmed",
    "dismissed": "cases_dismissed",
    "welfare": "welfare_cases",
    "appealed": "appeals",
    "appeal_upheld": "appeals_upheld",
    "appeal_rejected": "appeals_rejected",
    "warned": "warnings",
    "restricted": "restrictions",
    "restriction_lifted": "restrictions_lifted",
}
_WAITS = {"decided_within": "cases_decided", "appeal_decided_within": "appeals_decided"}
_PARTS = "source", "category", "language", "kind"


def transparency_rows(
    store: Store, first_day: str | None, last_day: str | None, period: str | None
) -> Iterator[tuple[str, str, str, str, int]]:
    """Without a `period`, one set of counts for all the days."""
    days = _all_days(store, first_day or "0001-01-01", last_day or "9999-12-31")
    whole = f"{first_day or min(days, default='..')}/{last_day or max(days, default='..')}"
    periods: Days = defaultdict(Counter, {} if period else {whole: Counter()})
    for day, counts in days.items():
        periods[day[: PERIODS[period]] if period else whole].update(counts)
    for name, counts in sorted(periods.items()):
        yield from ((name, *row) for row in _rows(counts))


def _all_days(store: Store, first_day: str, last_day: str) -> Days:
    days, after = daily_counts(store, first_day, last_day)
    parts = [] if is_converted(store) else [add_up(_unconverted(store, first_day, last_day))]
    while after:
        part, after = daily_counts(store, first_day, last_day, after)
        parts.append(part)
    for part in parts:
        for day, counts in part.items():
            days[day].update(counts)
    return days


def _unconverted(store: Store, first_day: str, last_day: str) -> Iterator[tuple[str, str]]:
    for lane in get_args(Lane):
        after = ""
        while records := store.page(lane, after, 1_000):
            after = records[-1].rank or ""
            for case in readable_cases(record for record in records if record.tags is None):
                if first_day <= (day := day_of(case.created_at)) <= last_day:
                    yield day, " ".join(tags_of(case))


def _rows(counts: Counter[str]) -> Iterator[tuple[str, str, str, int]]:
    values = sorted({name.rpartition(":")[2] for name in counts})
    for measure, title in _MEASURES.items():
        yield title, "", "", counts[measure]
        for part in _PARTS:
            named = ((value, counts[count_name(measure, part, value)]) for value in values)
            yield from ((title, part, value, count) for value, count in named if count)
    for measure, title in _WAITS.items():
        waits = ((wait, counts[f"{measure}:{wait}"]) for wait in WAITS)
        yield from ((title, "within", wait, count) for wait, count in waits if count)
