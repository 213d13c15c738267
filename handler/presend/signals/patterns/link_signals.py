"""Which candidates are links, and which links are suspicious, given a team's lists."""

import re
from collections.abc import Iterator
from itertools import pairwise

from presend.signals.patterns.domains import Domains
from presend.signals.patterns.links import Link, links
from presend.signals.patterns.reading import Found, Reading
from presend.signals.patterns.suffixes import THROWAWAY_ENDINGS, WORD_ENDINGS, is_ending, split_host
from presend.signals.patterns.suspicion import Suspicion
from presend.signals.signal import PRESENT

# What lies between a link's text and its target in Markdown, and between the two in HTML or Slack.
_TEXT_THEN_TARGET = re.compile(r"[^\[\]\n]{0,60}\]\( ?<?")
_TARGET_THEN_TEXT = re.compile(r"""["']?(?: [^<>]{0,100})?>[^<>]{0,60}|\|""")
_OPENS_A_TARGET = re.compile(r"""(?:href ?= ?["']?|<)$""")
_MISLEADING_TEXT = 0.9


def judged_links(reading: Reading, domains: Domains) -> Iterator[Found]:
    """Each link, with its suspicion as the score."""
    found = list(links(reading))
    if not found:
        return
    suspicion, misnamed = Suspicion(reading), set(_misnamed(found, reading))
    for link in found:
        listing = domains.listing(link.host)
        if listing:
            yield link.start, link.end, float(listing == "refused")
        elif link.is_certain:
            yield (
                link.start,
                link.end,
                _MISLEADING_TEXT if link in misnamed else suspicion.score(link),
            )
        elif _may_be_a_host(link) and (score := suspicion.score(link)) >= PRESENT:
            yield link.start, link.end, score


def _may_be_a_host(link: Link) -> bool:
    """Whether looking suspicious would make it a link: "usps-help.live", but not "netflix.so"."""
    name, _, ending = link.host.rpartition(".")
    is_odd = ending not in WORD_ENDINGS or (ending in THROWAWAY_ENDINGS and len(name) > 8)
    return ("-" in name or (is_odd and not link.is_disguised)) and is_ending(ending)


def _misnamed(found: list[Link], reading: Reading) -> Iterator[Link]:
    """The links whose visible text names another site."""
    for first, second in pairwise(found):
        if _TEXT_THEN_TARGET.fullmatch(reading.text, first.end, second.start):
            shown, target = first, second
        elif _TARGET_THEN_TEXT.fullmatch(
            reading.text, first.end, second.start
        ) and _OPENS_A_TARGET.search(reading.before(first.start, 9)):
            target, shown = first, second
        else:
            continue
        if shown.is_certain and split_host(shown.host)[1:] != split_host(target.host)[1:]:
            yield target
