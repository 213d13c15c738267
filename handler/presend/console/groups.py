"""Open cases that can be decided together: a wave of like messages, or all of one member's."""

from collections.abc import Iterable
from typing import Any

from presend.console.parameters import Tags, tag_set
from presend.review import listing
from presend.review.cases import Case, owner_of
from presend.review.excerpts import Excerpt
from presend.review.service import ReviewService
from presend.review.waves import Message, can_be_decided_in_bulk, find_waves
from presend.web.routing import Context, Router

router = Router()

# Waves are looked for among this many cases at the top of the queue.
_MOST_CASES = 2_000
_MOST_WAVES = 50
_SHOWN_CHARACTERS = 400


@router.route("GET /console/api/waves")
def list_waves(context: Context, tags: Tags = "") -> dict[str, Any]:
    return {
        "waves": [
            {
                "case_ids": [message.case.id for message in wave],
                "members": len({message.case.member_id for message in wave}),
                "message": wave[0].excerpt.around_first_mark(_SHOWN_CHARACTERS).model_dump(),
            }
            for wave in _waves(context.service.reviews(), tags)[:_MOST_WAVES]
        ]
    }


@router.route("GET /console/api/waves/<case_id>")
def read_wave(context: Context, case_id: str, tags: Tags = "") -> dict[str, Any]:
    """The wave that this case is in, with its least typical message first."""
    for wave in _waves(context.service.reviews(), tags):
        if any(message.case.id == case_id for message in wave):
            return _group((message.case, message.excerpt) for message in reversed(wave))
    return _group([])


@router.route("GET /console/api/member/open")
def read_open_cases(context: Context, member_id: str) -> dict[str, Any]:
    repository = context.service.reviews().repository
    cases = filter(can_be_decided_in_bulk, repository.cases_of(owner_of(member_id)))
    worst = sorted(cases, key=lambda case: case.rank)[:_MOST_CASES]
    return _group(zip(worst, repository.messages(worst), strict=True))


def _waves(reviews: ReviewService, tags: str) -> list[list[Message]]:
    cases = listing.page(reviews.repository, "open", tag_set(tags), "", _MOST_CASES).cases
    return find_waves(zip(cases, reviews.repository.messages(cases), strict=True))


def _group(found: Iterable[tuple[Case, Excerpt | None]]) -> dict[str, Any]:
    """Only what the list shows, since an answer may have 6 MB at most."""
    return {
        "cases": [
            {
                "id": case.id,
                "revision": case.revision,
                "member_id": case.member_id,
                "reports": len(case.reporters),
                "is_dangerous": bool(case.finding and case.finding.is_dangerous),
                "is_excused": bool(case.finding and case.finding.is_excused),
                "message": excerpt and _brief(excerpt),
            }
            for case, excerpt in found
        ]
    }


def _brief(excerpt: Excerpt) -> dict[str, Any]:
    shown = excerpt.around_first_mark(_SHOWN_CHARACTERS // 2)
    return {"text": shown.text, "marks": [mark.model_dump() for mark in shown.marks[:5]]}
