"""Where an entry was found, and which of several overlapping hits count."""

from collections.abc import Collection, Iterable, Sequence
from itertools import groupby
from typing import NamedTuple

from presend.dictionary.entry import SEVERITIES, Entry


class Hit(NamedTuple):
    start: int
    end: int
    entry: Entry
    # What the writer meant, for the models to read.
    plain: str
    # The entry's place in the list.
    rank: int
    # Those of its words that were disguised.
    decoded: frozenset[str]
    # Whether stars hide so much of it that other words fit as well.
    guessed: bool


def without_allowed(hits: Iterable[Hit]) -> list[Hit]:
    """The flagging hits that no allowed phrase covers, by place and then by likelihood."""
    allowed: dict[frozenset[str], int] = {}
    kept = []
    for hit in sorted(hits, key=lambda hit: (hit.start, -hit.end, hit.entry.rule != "allow")):
        if hit.entry.rule == "allow":
            allowed[hit.decoded] = max(allowed.get(hit.decoded, 0), hit.end)
            continue
        allowed = {decoded: end for decoded, end in allowed.items() if end > hit.start}
        # Allowing "funk" must not allow "f**k": a disguise has to be of the flagged word itself.
        if not any(hit.end <= end and d <= set(hit.plain.split()) for d, end in allowed.items()):
            kept.append(hit)
    return kept


def outermost(hits: Sequence[Hit], severities: Collection[str] = SEVERITIES) -> list[Hit]:
    """One hit of these severities for each range, less each that lies inside another as severe."""
    kept: list[Hit] = []
    reach = dict.fromkeys(SEVERITIES, 0)
    for _, alike in groupby(hits, lambda hit: (hit.start, hit.end)):
        hit = _best(list(alike), severities)
        if hit and hit.end > reach[hit.entry.severity]:
            kept.append(hit)
            for severity in SEVERITIES[: _level(hit) + 1]:
                reach[severity] = max(reach[severity], hit.end)
    return kept


def _best(hits: list[Hit], severities: Collection[str]) -> Hit | None:
    """Of several readings of the same characters. A later entry never hides an earlier one."""
    # "d***" is the first listed word that fits, even if the policy ignores that one.
    possible, first_rank = [], hits[0].rank
    for hit in hits:
        first_rank = min(first_rank, hit.rank)
        if hit.entry.severity in severities and (not hit.guessed or hit.rank == first_rank):
            possible.append(hit)
    return max(possible, key=_level, default=None)


def _level(hit: Hit) -> int:
    return SEVERITIES.index(hit.entry.severity)
