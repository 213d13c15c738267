"""`POST /v1/check/batch`: many checks in one request, each of which may fail alone."""

from collections.abc import Sequence
from typing import Annotated, Any

from pydantic import BaseModel, Field, SkipValidation

from presend.api.check import authorized
from presend.errors import RequestError
from presend.service.failures import as_request_error, validated
from presend.service.models import CheckAnswer, CheckRequest
from presend.text.message import MAX_MESSAGE_BYTES
from presend.web.envelopes import ErrorAnswer
from presend.web.routing import Context, Router

router = Router()

MOST_MESSAGES = 100
MOST_BYTES = 65_536


class BatchRequest(BaseModel):
    messages: Annotated[
        list[SkipValidation[str | CheckRequest]], Field(max_length=MOST_MESSAGES)
    ] = Field(description="Texts, or /v1/check bodies. At most 65,536 bytes of UTF-8 in all.")


class BatchAnswer(BaseModel):
    results: list[CheckAnswer | ErrorAnswer]


@router.documented("POST /v1/check/batch", "Check up to 100 messages", BatchAnswer)
def check_batch(context: Context, body: BatchRequest) -> dict[str, Any]:
    items: list[Any] = [m if isinstance(m, dict) else {"message": m} for m in body.messages]
    limit_total([item["message"] for item in items if isinstance(item.get("message"), str)])
    # With no bundle, the request fails as a whole, so that the caller retries it.
    _ = context.service.loaded
    return {"results": [_result(context, item) for item in items]}


def limit_total(messages: Sequence[str]) -> None:
    """An overlong message costs no time, since it is refused unread, so it doesn't count."""
    sizes = (len(message.encode()) for message in messages)
    total = sum(size for size in sizes if size <= MAX_MESSAGE_BYTES)
    if total > MOST_BYTES:
        problem = f"the messages are {total:,} bytes of UTF-8 in all; the limit is {MOST_BYTES:,}"
        raise RequestError("batch_too_large", problem)


def _result(context: Context, item: dict[str, Any]) -> dict[str, Any]:
    try:
        request = authorized(validated(CheckRequest, item), context.caller)
        return context.service.check(request).to_dict()
    except Exception as error:
        return as_request_error(error).to_dict()
