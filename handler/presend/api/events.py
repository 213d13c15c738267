"""HTTP API and REST API events, brought to one shape."""

from functools import cached_property
from typing import Any

from aws_lambda_powertools.utilities.data_classes import APIGatewayProxyEventV2

from presend.api.body import parse_body
from presend.api.errors import ApiError


class Request(APIGatewayProxyEventV2):
    @cached_property
    def json_body(self) -> Any:
        return parse_body(self.body, bool(self.is_base64_encoded))

    @property
    def token_subject(self) -> str | None:
        """Whom the gateway found the caller's JWT to name. Only the gateway can set this."""
        authorizer = self["requestContext"]["authorizer"]
        claims = (authorizer.get("jwt") or authorizer).get("claims") or {}
        subject = claims.get("sub")
        return subject if isinstance(subject, str) and subject else None


def read_event(event: Any) -> Request:
    try:
        return Request(_as_http_api_event(event))
    except (KeyError, TypeError, AttributeError):
        raise ApiError(
            400, "invalid_event", "the event is not from an HTTP API or a REST API"
        ) from None


def _as_http_api_event(event: dict[str, Any]) -> dict[str, Any]:
    context = event.get("requestContext") or {}
    if "rawPath" in event:
        method, path = context["http"]["method"], event["rawPath"]
        # Only an HTTP API puts a named stage in the path, and it is ours to drop only once.
        stage = f"/{context.get('stage')}"
        if path.startswith(stage + "/"):
            path = path.removeprefix(stage)
    else:
        method, path = event["httpMethod"], event["path"]
    headers = {name.lower(): str(value) for name, value in (event.get("headers") or {}).items()}
    if not isinstance(event.get("body"), str | None):
        raise TypeError
    return {
        "version": "2.0",
        "rawPath": path.rstrip("/") or "/",
        # Apps and curl often send JSON under another content type, or none.
        "headers": headers | {"content-type": "application/json"},
        "queryStringParameters": event.get("queryStringParameters") or {},
        "body": event.get("body"),
        "isBase64Encoded": event.get("isBase64Encoded", False),
        "requestContext": {
            "stage": "$default",
            "requestId": context.get("requestId"),
            "http": {"method": method.upper()},
            "authorizer": dict(context.get("authorizer") or {}),
        },
    }
