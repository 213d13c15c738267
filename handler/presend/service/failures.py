"""Gives every failure a code and a message that a caller may see. None quotes the request."""

from collections.abc import Mapping
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from presend.errors import (
    BundleError,
    DamagedRecordError,
    MessageTooLongError,
    NoSuchCaseError,
    ProviderError,
    RequestError,
    StaleRevisionError,
    StorageError,
    UnknownPolicyError,
)
from presend.runtime.telemetry import log_failure

_Model = TypeVar("_Model", bound=BaseModel)

_CODES = {
    MessageTooLongError: "message_too_long",
    UnknownPolicyError: "invalid_request",
    NoSuchCaseError: "no_such_case",
    # Only a case is ever asked for by its own key, and trying again would not help.
    DamagedRecordError: "no_such_case",
    StaleRevisionError: "overtaken",
    ProviderError: "provider_failed",
    BundleError: "unavailable",
    StorageError: "unavailable",
}
_FIELD_PROBLEMS = {
    "missing": "is required",
    "string_type": "must be a string",
    "string_too_long": "is too long",
    "ip_address": "must be an IPv4 or IPv6 address",
    "list_type": "must be a list",
    "literal_error": "must be {expected}",
    "too_long": "has more than {max_length} items",
    "less_than_equal": "must be at most {le}",
    "greater_than_equal": "must be at least {ge}",
    **dict.fromkeys(("string_too_short", "too_short"), "is empty"),
    **dict.fromkeys(("bool_type", "bool_parsing"), "must be true or false"),
    **dict.fromkeys(("dict_type", "model_type", "model_attributes_type"), "must be an object"),
}


def as_request_error(error: Exception) -> RequestError:
    if isinstance(error, RequestError):
        return error
    for kind, code in _CODES.items():
        if isinstance(error, kind):
            return RequestError(code, str(error))
    log_failure("request crashed", error)
    problem = "the request failed, and no verdict was reached; the log has the cause"
    return RequestError("internal_error", problem)


def invalid(message: str) -> RequestError:
    return RequestError("invalid_request", message)


def validated(model: type[_Model], fields: Any) -> _Model:
    try:
        return model.model_validate(fields)
    except ValidationError as error:
        problem = error.errors()[0]
        raise invalid_field(problem, problem["loc"]) from None


def invalid_field(problem: Mapping[str, Any], place: tuple[Any, ...]) -> RequestError:
    # Only the place and the type are safe to repeat. Inside a map, even the key is the caller's.
    is_mapped = len(place) > 1 and "ttribute" in str(place[0])
    field = ".".join(map(str, (place[0], "*", *place[2:]) if is_mapped else place)) or "body"
    cause = _FIELD_PROBLEMS.get(problem["type"], "is not valid").format(**problem.get("ctx", {}))
    return invalid(f'"{field}" {cause}')
