"""HTTP API and REST API events, brought to one shape."""

import re
from typing import Any, cast
from urllib.parse import quote, unquote

from aws_lambda_powertools.utilities.data_classes import APIGatewayProxyEventV2

from presend.errors import RequestError
from presend.service.body import MAX_BODY_BYTES, parse_body
from presend.service.failures import invalid

_MEMBERS = "/v1/members/"
_HOST = re.compile(r"([\w.-]+|\[[0-9a-fA-F:.]+\])(:\d+)?", re.ASCII)


def is_googles(path: str) -> bool:
    return path.startswith(("/v1alpha1/", "/$discovery/"))


class Request(APIGatewayProxyEventV2):
    most_bytes = MAX_BODY_BYTES

    @property
    def headers(self) -> dict[str, str]:
        """`read_event` has put their names in lower case."""
        return cast(dict[str, str], self["headers"])

    @property
    def json_body(self) -> Any:
        # Google's own samples leave the quotes off their keys.
        bare_keys, is_base64 = is_googles(self.path), bool(self.is_base64_encoded)
        return parse_body(self.body, is_base64, bare_keys=bare_keys, most_bytes=self.most_bytes)

    @property
    def base_url(self) -> str:
        """The address at which the caller reached us, with the gateway's stage."""
        context = self["requestContext"]
        host = self.headers.get("host") or context["domainName"] or ""
        if not _HOST.fullmatch(host):
            raise invalid("the request has no valid Host header")
        scheme = "http" if self.headers.get("x-forwarded-proto") == "http" else "https"
        return f"{scheme}://{host}{context['basePath']}"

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
        raise RequestError(
            "invalid_event", "the event is not from an HTTP API or a REST API"
        ) from None


def _plain(path: str) -> str:
    """One spelling for each path. An HTTP API decodes it, and a REST API doesn't."""
    if path.startswith(_MEMBERS) and path != _MEMBERS:
        return _MEMBERS + quote(unquote(path.removeprefix(_MEMBERS)), safe="", errors="replace")
    return unquote(path).rstrip("/") or "/"


def _as_http_api_event(event: dict[str, Any]) -> dict[str, Any]:
    context = event.get("requestContext") or {}
    stage = f"/{context.get('stage')}"
    if "rawPath" in event:
        method, path = context["http"]["method"], event["rawPath"]
        # Only an HTTP API puts a named stage in the path, and it is ours to drop only once.
        base = stage if path.startswith(stage + "/") else ""
        path = path.removeprefix(base)
    else:
        method, path = event["httpMethod"], event["path"]
        # Here the context's path starts with the stage, or with a custom domain's base path.
        default = (stage if context.get("stage") else "") + path
        base = context.get("path", default).removesuffix(path)
    headers = {name.lower(): str(value) for name, value in (event.get("headers") or {}).items()}
    if not isinstance(event.get("body"), str | None):
        raise TypeError
    return {
        "version": "2.0",
        "rawPath": _plain(path),
        # Apps and curl often send JSON under another content type, or none.
        "headers": headers | {"content-type": "application/json"},
        "queryStringParameters": event.get("queryStringParameters") or {},
        "body": event.get("body"),
        "isBase64Encoded": event.get("isBase64Encoded", False),
        "requestContext": {
            "stage": "$default",
            "requestId": context.get("requestId"),
            "domainName": context.get("domainName"),
            "basePath": base,
            "http": {"method": method.upper()},
            "authorizer": dict(context.get("authorizer") or {}),
        },
    }
