"""The stored messages that a change of words or rules is tried on."""

import time
from collections.abc import Iterator
from itertools import chain, zip_longest
from typing import get_args

from presend.review.cases import Case, Lane
from presend.review.excerpts import Excerpt
from presend.web.routing import Context

MOST_SHOWN = 20
SHOWN_CHARACTERS = 300


def stored_messages(context: Context, each: int, seconds: float) -> Iterator[tuple[Case, Excerpt]]:
    """Up to `each` from the top of every lane, in turn, for as long as the time lasts."""
    if context.service.resources.reviews is None:
        return
    repository = context.service.reviews().repository
    lanes = [repository.page(lane, "", each) for lane in get_args(Lane)]
    cases = [case for case in chain.from_iterable(zip_longest(*lanes)) if case]
    excerpts, deadline = repository.messages(cases), time.monotonic() + seconds
    for case, excerpt in zip(cases, excerpts, strict=True):
        if time.monotonic() > deadline:
            return
        if excerpt:
            yield case, excerpt
