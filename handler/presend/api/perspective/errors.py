"""Google's error envelope."""

from typing import Any

from pydantic import BaseModel

from presend.api.auth import MissingKeyError
from presend.api.errors import ApiError

_DETAIL = "type.googleapis.com/google.commentanalyzer.v1alpha1.Error"
_STATUS_NAMES = {
    400: "INVALID_ARGUMENT",
    403: "PERMISSION_DENIED",
    404: "NOT_FOUND",
    405: "UNIMPLEMENTED",
    409: "FAILED_PRECONDITION",
    503: "UNAVAILABLE",
}


class GoogleProblem(BaseModel):
    code: int
    message: str
    status: str
    details: list[dict[str, Any]]


class GoogleErrorAnswer(BaseModel):
    error: GoogleProblem


class CommentError(ApiError):
    def __init__(self, error_type: str, message: str, **more: Any) -> None:
        super().__init__(400, "invalid_request", message)
        self.detail = {"errorType": error_type, **more}


def google_envelope(error: ApiError) -> tuple[int, dict[str, Any]]:
    """Google answers 403 to a missing key, and 400 to a wrong key or an overlong comment."""
    status, message, details = error.status, str(error), []
    if isinstance(error, MissingKeyError):
        status = 403
    elif status == 401:
        status, message = 400, "API key not valid: it is unknown or revoked"
        reason = {"@type": "type.googleapis.com/google.rpc.ErrorInfo", "reason": "API_KEY_INVALID"}
        details = [reason]
    elif isinstance(error, CommentError):
        details = [{"@type": _DETAIL, **error.detail}]
    elif status in (400, 413):
        error_type = "COMMENT_TOO_LONG" if status == 413 else "INVALID_REQUEST"
        status, details = 400, [{"@type": _DETAIL, "errorType": error_type}]
    name = _STATUS_NAMES.get(status, "INTERNAL")
    return status, {
        "error": {"code": status, "message": message, "status": name, "details": details}
    }
