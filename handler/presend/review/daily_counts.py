"""Adds up the counted records, by day.

A count is named by its measure, such as `confirmed`. Its parts are named `confirmed:models` for a
source, and otherwise such as `confirmed:category:insult`.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping

from presend.review.counting import LANE
from presend.review.listing import Slices
from presend.review.stores.interface import Store

Days = dict[str, Counter[str]]

_FORMAT_1_OWNER = "tally"
_WAITS = "decided_within", "appeal_decided_within"


def daily_counts(store: Store, first_day: str, last_day: str, after: str = "") -> tuple[Days, str]:
    """As much as can be read in a moment, and where to go on from unless that is all."""
    # A rank is a day, a hyphen and hexadecimal digits.
    slices = Slices(store, LANE, after or first_day, before=f"{last_day}-g")
    days = add_up((listed.rank[:10], listed.tags or "") for listed in slices)
    if not after:
        for day, counters in store.counters(_FORMAT_1_OWNER, first_day).items():
            if day <= last_day:
                days[day].update(_from_format_1(counters))
    return days, slices.resume_after


def add_up(records: Iterable[tuple[str, str]]) -> Days:
    """Each record is its day and its tags."""
    days: Days = defaultdict(Counter)
    for (day, tags), number in Counter(records).items():
        pairs = [tag.partition(":")[::2] for tag in tags.split()]
        days[day].update(dict.fromkeys(_names(pairs), number))
        counted = {value: number for name, value in pairs if name == "less"}
        days[day].subtract(_from_format_1(counted))
    return days


def _names(pairs: list[tuple[str, str]]) -> Iterator[str]:
    parts = [(name, value) for name, value in pairs if name not in ("measure", "less", *_WAITS)]
    for name, value in pairs:
        if name in _WAITS:
            yield f"{name}:{value}"
        elif name == "measure":
            yield value
            yield from (count_name(value, *part) for part in parts)


def count_name(measure: str, part: str, value: str) -> str:
    if (measure, part) == ("opened", "category"):
        return f"category:{value}"
    return f"{measure}:{value}" if part == "source" else f"{measure}:{part}:{value}"


def _from_format_1(counters: Mapping[str, int]) -> Counter[str]:
    """It counted each source, and no totals."""
    counts = Counter(counters)
    for name, amount in counters.items():
        if (measure := name.partition(":")[0]) != "category":
            counts[measure] += amount
    return counts
