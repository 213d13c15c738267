"""Filters and counts a lane from its index, a moment's worth at a time."""

import time
from collections import Counter
from collections.abc import Iterator, Set
from itertools import islice
from typing import NamedTuple

from presend.review.cases import Case, Lane
from presend.review.repository import CaseRepository, readable_cases
from presend.review.stores.interface import Listed, Store

_SLICE = 2_000
# A local server checks messages on the same thread.
_SECONDS = 0.25


class Slices:
    """A lane's index. If it stops early, `resume_after` says where."""

    def __init__(
        self, store: Store, lane: str, after: str, before: str | None = None, first: int = _SLICE
    ) -> None:
        self._store, self._lane, self._before, self._first = store, lane, before, first
        self.resume_after = after

    def __iter__(self) -> Iterator[Listed]:
        deadline, size = time.monotonic() + _SECONDS, self._first
        while True:
            found = self._store.index(self._lane, self.resume_after, size)
            wanted = [each for each in found if self._before is None or each.rank < self._before]
            for listed in wanted:
                self.resume_after = listed.rank
                yield listed
            if len(wanted) < size:
                self.resume_after = ""
            if not self.resume_after or time.monotonic() > deadline:
                return
            size = _SLICE


class Page(NamedTuple):
    cases: list[Case]
    # Empty at the lane's end. A page may be short, or empty, and still have a next one.
    next: str
    damaged: int


class Totals(NamedTuple):
    total: int
    matching: int
    # For each tag, how many cases there would be with it in place of the filter of its kind.
    by_tag: Counter[str]
    next: str


def page(repository: CaseRepository, lane: Lane, tags: Set[str], after: str, limit: int) -> Page:
    slices = Slices(repository.store, lane, after, first=limit + 1)
    found = list(islice((each for each in slices if tags <= _tags(each.tags)), limit + 1))
    following = found[limit - 1].rank if len(found) > limit else slices.resume_after
    stored = repository.store.get_many([each.key for each in found[:limit]])
    records = [stored[each.key] for each in found[:limit] if each.key in stored]
    # The index may lag, and list a case that has just been decided.
    records = [record for record in records if record.lane == lane]
    cases = readable_cases(records)
    return Page(cases, following, len(records) - len(cases))


def totals(store: Store, lane: Lane, tags: Set[str], after: str) -> Totals:
    slices = Slices(store, lane, after)
    groups = Counter(listed.tags for listed in slices)
    matching, by_tag = 0, Counter[str]()
    for text, number in groups.items():
        own = _tags(text)
        unmet = {_kind(tag) for tag in tags - own}
        matching += 0 if unmet else number
        by_tag.update({tag: number for tag in own if unmet <= {_kind(tag)}})
    return Totals(groups.total(), matching, by_tag, slices.resume_after)


def _tags(text: str | None) -> set[str]:
    return set(text.split()) if text else set()


def _kind(tag: str) -> str:
    return tag.partition(":")[0]
