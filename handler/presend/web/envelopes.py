"""The error bodies of each wire format: ours, Google's and OpenAI's."""

from typing import Any

from pydantic import BaseModel

from presend.errors import RequestError
from presend.web.callers import MissingKeyError
from presend.web.events import is_googles

OPENAI_PATH = "/v1/moderations"

_GOOGLE_DETAIL = "type.googleapis.com/google.commentanalyzer.v1alpha1.Error"
_GOOGLE_STATUSES = {
    400: "INVALID_ARGUMENT",
    403: "PERMISSION_DENIED",
    404: "NOT_FOUND",
    405: "UNIMPLEMENTED",
    409: "FAILED_PRECONDITION",
    503: "UNAVAILABLE",
}


class Problem(BaseModel):
    code: str
    message: str


class ErrorAnswer(BaseModel):
    error: Problem


class OpenAiProblem(BaseModel):
    message: str
    type: str
    param: str | None
    code: str


class OpenAiErrorAnswer(BaseModel):
    error: OpenAiProblem


class GoogleProblem(BaseModel):
    code: int
    message: str
    status: str
    details: list[dict[str, Any]]


class GoogleErrorAnswer(BaseModel):
    error: GoogleProblem


class InputError(RequestError):
    """A fault in the `input` of OpenAI's format."""


class CommentError(RequestError):
    """A fault that has an `errorType` in Google's format."""

    def __init__(self, error_type: str, message: str, **more: Any) -> None:
        super().__init__("invalid_request", message)
        self.detail = {"errorType": error_type, **more}


def envelope(error: RequestError, status: int, path: str) -> tuple[int, dict[str, Any]]:
    if is_googles(path):
        return _googles(error, status)
    if path != OPENAI_PATH:
        return status, error.to_dict()
    problem = {
        "message": str(error),
        "type": "server_error" if status >= 500 else "invalid_request_error",
        "param": "input" if isinstance(error, InputError) else None,
        "code": "invalid_api_key" if status == 401 else error.code,
    }
    return status, {"error": problem}


def _googles(error: RequestError, status: int) -> tuple[int, dict[str, Any]]:
    """Google answers 403 to a missing key, and 400 to a wrong key or an overlong comment."""
    message, details = str(error), []
    if isinstance(error, MissingKeyError):
        status = 403
    elif status == 401:
        status, message = 400, "API key not valid: it is unknown or revoked"
        reason = {"@type": "type.googleapis.com/google.rpc.ErrorInfo", "reason": "API_KEY_INVALID"}
        details = [reason]
    elif isinstance(error, CommentError):
        details = [{"@type": _GOOGLE_DETAIL, **error.detail}]
    elif status in (400, 413):
        error_type = "COMMENT_TOO_LONG" if status == 413 else "INVALID_REQUEST"
        status, details = 400, [{"@type": _GOOGLE_DETAIL, "errorType": error_type}]
    name = _GOOGLE_STATUSES.get(status, "INTERNAL")
    problem = {"code": status, "message": message, "status": name, "details": details}
    return status, {"error": problem}
