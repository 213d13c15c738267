"""The one map from a failure to an HTTP response."""

import json
from typing import Any

from aws_lambda_powertools.event_handler.openapi.exceptions import RequestValidationError

from presend.errors import RequestError
from presend.service.failures import as_request_error, invalid_field
from presend.web.envelopes import envelope

# Any other code is a 400.
_STATUSES = {
    "unauthorized": 401,
    "forbidden": 403,
    **dict.fromkeys(("not_found", "no_such_case"), 404),
    "method_not_allowed": 405,
    "body_too_slow": 408,
    **dict.fromkeys(("recording_off", "images_off", "overtaken", "read_only"), 409),
    **dict.fromkeys(("message_too_long", "batch_too_large", "body_too_large"), 413),
    "image_too_large": 413,
    "internal_error": 500,
    "origin_failed": 502,
    **dict.fromkeys(("unavailable", "provider_failed"), 503),
}
_HEADERS = {401: {"WWW-Authenticate": "Bearer"}, 503: {"Retry-After": "2"}}


class WrongMethodError(RequestError):
    def __init__(self, methods: list[str]) -> None:
        super().__init__("method_not_allowed", f"use {' or '.join(methods)}")
        self.methods = methods


def error_response(error: Exception, path: str = "") -> dict[str, Any]:
    if isinstance(error, RequestValidationError):
        problem = error.errors()[0]
        error = invalid_field(problem, problem["loc"][1:])
    known = as_request_error(error)
    status, body = envelope(known, _STATUSES.get(known.code, 400), path)
    headers = {"Content-Type": "application/json"} | _HEADERS.get(status, {})
    if isinstance(error, WrongMethodError):
        headers["Allow"] = ", ".join(error.methods)
    return {"statusCode": status, "headers": headers, "body": json.dumps(body)}
