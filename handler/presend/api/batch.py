"""`POST /v1/check/batch`: many checks in one request, each of which may fail alone."""

from collections.abc import Callable, Sequence
from typing import Annotated, Any, TypeVar

from pydantic import BaseModel, Field, SkipValidation

from presend.api.check import authorized
from presend.errors import RequestError
from presend.service.failures import as_request_error, validated
from presend.service.models import CheckAnswer, CheckRequest
from presend.text.message import MAX_MESSAGE_BYTES
from presend.web.envelopes import ErrorAnswer
from presend.web.routing import Context, Router

router = Router()

_Value = TypeVar("_Value")

MOST_MESSAGES = 100
MOST_BYTES = 65_536


class BatchRequest(BaseModel):
    messages: Annotated[
        list[SkipValidation[str | CheckRequest]], Field(max_length=MOST_MESSAGES)
    ] = Field(description="Texts, or /v1/check bodies. At most 65,536 bytes, contexts included.")


class BatchAnswer(BaseModel):
    results: list[CheckAnswer | ErrorAnswer]


@router.documented("POST /v1/check/batch", "Check up to 100 messages", BatchAnswer)
def check_batch(context: Context, body: BatchRequest) -> dict[str, Any]:
    items: list[Any] = [m if isinstance(m, dict) else {"message": m} for m in body.messages]
    requests = [_attempt(_read, item, context) for item in items]
    valid = [each for each in requests if isinstance(each, CheckRequest)]
    texts = [item["message"] for item in items if isinstance(item.get("message"), str)]
    limit_total(texts + [turn.text for request in valid for turn in request.turns])
    # With no bundle, the request fails as a whole, so that the caller retries it.
    _ = context.service.loaded
    context.service.consult_together(valid)
    context.service.score_together(valid)
    answers = (
        r if isinstance(r, RequestError) else _attempt(context.service.check, r) for r in requests
    )
    return {"results": [answer.to_dict() for answer in answers]}


def limit_total(messages: Sequence[str]) -> None:
    """An overlong message costs no time, since it is refused unread, so it doesn't count."""
    sizes = (len(message.encode()) for message in messages)
    total = sum(size for size in sizes if size <= MAX_MESSAGE_BYTES)
    if total > MOST_BYTES:
        problem = f"the messages are {total:,} bytes of UTF-8 in all; the limit is {MOST_BYTES:,}"
        raise RequestError("batch_too_large", problem)


def _read(item: dict[str, Any], context: Context) -> CheckRequest:
    return authorized(validated(CheckRequest, item), context.caller)


def _attempt(function: Callable[..., _Value], *arguments: Any) -> _Value | RequestError:
    try:
        return function(*arguments)
    except Exception as error:
        return as_request_error(error)
