"""A local stand-in for API Gateway: each HTTP request becomes the event that Lambda would get."""

import base64
import logging
import re
import threading
import uuid
from collections.abc import Callable, Iterable
from http import HTTPStatus
from typing import Any
from urllib.parse import parse_qsl, quote

from waitress import create_server

from presend.api.app import App, failure_response
from presend.api.body import MAX_BODY_BYTES
from presend.api.errors import ApiError
from presend.api.telemetry import log_outcome
from presend.errors import SettingsError
from presend_training.progress import say

_LOOPBACK_HOST = re.compile(r"(localhost|127(\.\d+){3}|\[::1\])(:\d+)?", re.IGNORECASE)


def serve(app: App, host: str, port: int, *, local_only: bool) -> None:
    # Requests queue by design, since the app takes one at a time.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    try:
        server = create_server(_Gateway(app, local_only), host=host, port=port, ident="presend")
    except (OSError, ValueError) as error:
        raise SettingsError(f"can't listen on {host}:{port}: {error}") from None
    address = f"[{host}]" if ":" in host else host
    say(f"Serving on http://{address}:{server.effective_port} (Ctrl-C stops it)")
    server.run()


class _Gateway:
    def __init__(self, app: App, local_only: bool) -> None:
        self._app, self._local_only = app, local_only
        self._turn = threading.Lock()

    def __call__(self, environ: dict[str, Any], start: Callable[..., Any]) -> Iterable[bytes]:
        status, headers, body = self._answer(environ)
        start(f"{status} {HTTPStatus(status).phrase}", list(headers.items()))
        return [] if environ["REQUEST_METHOD"] == "HEAD" else [body.encode()]

    def _answer(self, environ: dict[str, Any]) -> tuple[int, dict[str, Any], str]:
        # A web page can point its own name at 127.0.0.1; its Host header gives it away.
        if self._local_only and not _LOOPBACK_HOST.fullmatch(environ.get("HTTP_HOST", "localhost")):
            refusal = failure_response(ApiError(403, "forbidden", "call this server as 127.0.0.1"))
            return refusal["statusCode"], refusal["headers"], refusal["body"]
        event = _event(environ)
        with self._turn:
            response, outcome = self._app.handle(event)
        log_outcome(outcome)
        return response["statusCode"], response["headers"], response["body"]


def _event(environ: dict[str, Any]) -> dict[str, Any]:
    # One byte past the limit is enough for the app to refuse the body.
    body = environ["wsgi.input"].read(MAX_BODY_BYTES + 1)
    return {
        "version": "2.0",
        "rawPath": quote(environ["PATH_INFO"], safe="/:$", encoding="latin-1"),
        "queryStringParameters": dict(parse_qsl(environ.get("QUERY_STRING", ""))),
        "headers": {
            name.removeprefix("HTTP_").replace("_", "-"): value
            for name, value in environ.items()
            if name.startswith("HTTP_")
        }
        | {"x-forwarded-proto": environ["wsgi.url_scheme"]},
        "body": base64.b64encode(body).decode(),
        "isBase64Encoded": True,
        "requestContext": {
            "requestId": str(uuid.uuid4()),
            "stage": "$default",
            "http": {"method": environ["REQUEST_METHOD"]},
        },
    }
