"""The one map from a failure to an HTTP answer. No answer quotes the request."""

import json
from typing import Any

from aws_lambda_powertools.event_handler import Response
from aws_lambda_powertools.event_handler.openapi.exceptions import RequestValidationError
from pydantic import BaseModel

from presend.api.telemetry import log_crash
from presend.errors import BundleError, MessageTooLongError, StorageError

_FIELD_PROBLEMS = {
    "missing": "is required",
    "string_type": "must be a string",
    "string_too_long": "is too long",
    "string_too_short": "is empty",
}


class ApiError(Exception):
    def __init__(
        self, status: int, code: str, message: str, headers: dict[str, str] | None = None
    ) -> None:
        super().__init__(message)
        self.status, self.code, self.headers = status, code, headers or {}


class Problem(BaseModel):
    code: str
    message: str


class ErrorAnswer(BaseModel):
    error: Problem


def documented_errors(*statuses: int) -> dict[int, Any]:
    meanings = {
        400: "The body is not the JSON that this route takes",
        401: "No valid key or token",
        413: "The message or the body is too long",
        503: "The bundle or the keys could not be loaded; nothing was checked",
    }
    content = {"application/json": {"model": ErrorAnswer}}
    return {status: {"description": meanings[status], "content": content} for status in statuses}


def error_response(error: Exception) -> Response[str]:
    known = _as_api_error(error)
    body = json.dumps({"error": {"code": known.code, "message": str(known)}})
    return Response(known.status, "application/json", body, known.headers)


def _as_api_error(error: Exception) -> ApiError:
    match error:
        case ApiError():
            return error
        case RequestValidationError():
            return ApiError(400, "invalid_request", _describe(error.errors()[0]))
        case MessageTooLongError():
            return ApiError(413, "message_too_long", str(error))
        case BundleError() | StorageError():
            return ApiError(503, "unavailable", str(error), {"Retry-After": "2"})
    log_crash(error)
    return ApiError(500, "internal_error", "the message was not checked; the log has the cause")


def _describe(problem: dict[str, Any]) -> str:
    # Only the place and the type are safe to repeat: the rest holds the user's text.
    field = ".".join(str(part) for part in problem["loc"][1:2]) or "body"
    if problem["type"] == "literal_error":
        return f'"{field}" must be {problem["ctx"]["expected"]}'
    return f'"{field}" {_FIELD_PROBLEMS.get(problem["type"], "is not valid")}'
