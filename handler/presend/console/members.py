"""A member's page, and the sanctions that a moderator gives, lifts or undoes."""

from typing import Any

from pydantic import BaseModel, Field

from presend.console.parameters import ActionId, Offset
from presend.console.views import member_view, restriction_view
from presend.review.cases import new_action_id
from presend.review.history import Entry, History
from presend.review.sanctions import Sanctions
from presend.service.failures import invalid
from presend.service.models import Id
from presend.web.routing import Context, Router

router = Router()

_PAGE = 50


class MemberRequest(BaseModel):
    member_id: Id
    action_id: ActionId = Field(default_factory=new_action_id)


class WarnRequest(MemberRequest):
    case_id: Id | None = None


class BanRequest(WarnRequest):
    # The start of the restriction that the moderator saw, if they saw one.
    seen: float | None = None


class RestrictRequest(BanRequest):
    hours: int = Field(ge=1, le=87_600)


class LiftRequest(MemberRequest):
    seen: float


class UndoRequest(MemberRequest):
    undoes: ActionId


@router.route("GET /console/api/member")
def read_member(context: Context, member_id: str, offset: Offset = 0) -> dict[str, Any]:
    history = _history(context, member_id)
    shown = history.cases[::-1][offset : offset + _PAGE]
    return member_view(context.service.reviews(), history, shown)[0]


@router.route("GET /console/api/member/log")
def read_log(context: Context, member_id: str, offset: Offset = 0) -> dict[str, Any]:
    history = _history(context, member_id)
    by_id, kept = {e.id: e for e in history.entries}, {case.id for case in history.cases}
    undone = {entry.undoes for entry in history.entries}
    entries = [entry for entry in reversed(history.entries) if _is_news(entry, by_id)]
    return {
        "entries": [
            entry.model_dump(mode="json")
            | {
                "restriction": restriction_view(entry.restriction),
                "is_undone": entry.id in undone,
                "undoes": by_id[entry.undoes].kind if entry.undoes in by_id else None,
                "has_case": entry.case_id in kept,
            }
            for entry in entries[offset : offset + _PAGE]
        ],
        "count": len(entries),
        "damaged": history.damaged,
    }


@router.route("POST /console/api/warn")
def warn(context: Context, body: WarnRequest) -> dict[str, Any]:
    _sanctions(context, body).warn(body.case_id)
    return _standing(context, body)


@router.route("POST /console/api/restrict")
def restrict(context: Context, body: RestrictRequest) -> dict[str, Any]:
    _sanctions(context, body).restrict(body.hours, body.case_id, body.seen)
    return _standing(context, body)


@router.route("POST /console/api/ban")
def ban(context: Context, body: BanRequest) -> dict[str, Any]:
    _sanctions(context, body).restrict(None, body.case_id, body.seen)
    return _standing(context, body)


@router.route("POST /console/api/lift")
def lift(context: Context, body: LiftRequest) -> dict[str, Any]:
    _sanctions(context, body).lift(body.seen)
    return _standing(context, body)


@router.route("POST /console/api/member/undo")
def undo(context: Context, body: UndoRequest) -> dict[str, Any]:
    _sanctions(context, body).undo(body.undoes)
    return _standing(context, body)


def _history(context: Context, member_id: str) -> History:
    if not 1 <= len(member_id) <= 256:
        raise invalid("a member's id has from 1 to 256 characters")
    rules = context.service.bundle.policy.strikes
    return context.service.reviews().ledger.history(member_id, rules)


def _is_news(entry: Entry, by_id: dict[str, Entry]) -> bool:
    """A consequence may only repeat the entry that caused it."""
    if entry.kind == "inherited":
        return entry.restriction is not None
    cause = by_id.get(entry.follows or "")
    return not (cause and (cause.kind == entry.kind or cause.restriction))


def _sanctions(context: Context, body: MemberRequest) -> Sanctions:
    reviews, rules = context.service.reviews(), context.service.bundle.policy.strikes
    return Sanctions(reviews, rules, body.member_id, context.caller.name, body.action_id)


def _standing(context: Context, body: MemberRequest) -> dict[str, Any]:
    reviews = context.service.reviews()
    return reviews.ledger.standing(body.member_id).to_dict(reviews.now())
