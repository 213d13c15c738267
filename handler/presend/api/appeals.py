"""`/v1/appeals`: a member contests a block or a restriction, and sees the outcome."""

from typing import Annotated, Any, Literal

from aws_lambda_powertools.event_handler.openapi.params import Query
from pydantic import BaseModel, Field

from presend.errors import NoSuchCaseError, RequestError
from presend.review.appeals import appeal, appeals_of, members_view, own_case
from presend.service.failures import invalid
from presend.service.models import Id, Reason
from presend.web.routing import Context, Router

router = Router()

_ERRORS = 400, 401, 403, 404, 409, 413, 503
_Member = Annotated[str | None, Query(description="Required of a backend.")]


class AppealRequest(BaseModel):
    member_id: Id | None = Field(default=None, description="Required of a backend.")
    case_id: Id | None = Field(default=None, description="From the check's answer.")
    message_id: Id | None = Field(default=None, description="With neither, the restriction.")
    reason: Reason | None = None


class Appeal(BaseModel):
    case_id: str
    about: Literal["message", "restriction"]
    message_id: str | None
    outcome: Literal["pending", "upheld", "rejected"]
    appealed_at: str
    decided_at: str | None


class Appeals(BaseModel):
    appeals: list[Appeal]


@router.documented("POST /v1/appeals", "Appeal", Appeal, errors=_ERRORS, for_apps_too=True)
def file_appeal(context: Context, body: AppealRequest) -> dict[str, Any]:
    member_id, reviews = _member(context, body.member_id), context.service.reviews()
    return members_view(
        appeal(reviews, member_id, body.case_id, body.message_id, body.reason or "")
    )


@router.documented(
    "GET /v1/appeals", "List a member's appeals", Appeals, errors=_ERRORS, for_apps_too=True
)
def list_appeals(context: Context, member_id: _Member = None) -> dict[str, Any]:
    member_id = _member(context, member_id)
    return {
        "appeals": [members_view(case) for case in appeals_of(context.service.reviews(), member_id)]
    }


@router.documented(
    "GET /v1/appeals/<case_id>", "See one appeal", Appeal, errors=_ERRORS, for_apps_too=True
)
def read_appeal(context: Context, case_id: str, member_id: _Member = None) -> dict[str, Any]:
    member_id = _member(context, member_id)
    case = own_case(context.service.reviews(), member_id, case_id)
    if case.appealed_at is None and case.status != "dismissed":
        raise NoSuchCaseError("that case has not been appealed")
    return members_view(case)


def _member(context: Context, named: str | None) -> str:
    caller = context.caller
    if caller.role == "member":
        if named not in (None, caller.name):
            raise RequestError("forbidden", "a member reaches only their own cases")
        return caller.name
    caller.require("backend")
    if not named:
        raise invalid('"member_id" is required')
    return named
