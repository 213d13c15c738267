"""`POST /v1/check/batch`: many checks in one request, each of which may fail alone."""

from collections.abc import Sequence
from typing import Annotated, Any

from pydantic import BaseModel, Field, SkipValidation

from presend.api.call import Router
from presend.api.check import CheckAnswer, CheckRequest, answer_to, read_check
from presend.api.errors import ApiError, ErrorAnswer, as_api_error
from presend.text.message import MAX_MESSAGE_BYTES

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
def check_batch(body: BatchRequest) -> dict[str, Any]:
    items: list[Any] = [m if isinstance(m, dict) else {"message": m} for m in body.messages]
    limit_total([item["message"] for item in items if isinstance(item.get("message"), str)])
    # With no bundle, the request fails as a whole, so that the caller retries it.
    router.call.moderator()
    return {"results": [_result(item) for item in items]}


def limit_total(messages: Sequence[str]) -> None:
    """An overlong message costs no time, since it is refused unread, so it doesn't count."""
    sizes = (len(message.encode()) for message in messages)
    total = sum(size for size in sizes if size <= MAX_MESSAGE_BYTES)
    if total > MOST_BYTES:
        problem = f"the messages are {total:,} bytes of UTF-8 in all; the limit is {MOST_BYTES:,}"
        raise ApiError(413, "batch_too_large", problem)


def _result(item: dict[str, Any]) -> dict[str, Any]:
    try:
        return answer_to(read_check(item), router.call)
    except Exception as error:
        return as_api_error(error).to_dict()
