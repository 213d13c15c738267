"""A local stand-in for API Gateway: each HTTP request becomes the event that Lambda would get."""

import base64
import logging
import sys
import threading
import time
import uuid
from collections.abc import Callable, Iterable
from http import HTTPStatus
from typing import Any
from urllib.parse import parse_qsl, quote

from waitress import create_server

from presend.api.app import App, failure_response
from presend.api.body import MAX_BODY_BYTES
from presend.api.errors import ApiError
from presend.api.routes import public_site
from presend.bundle.homes import Home
from presend.console.routes import console_site
from presend.errors import SettingsError, StorageError
from presend.keys.homes import KeyHome
from presend.review.desk import Desk
from presend.settings import reload_seconds
from presend.telemetry import log_failure, log_outcome
from presend_cli.browser_guard import foreign_page
from presend_training.progress import say

_SWEEP_SECONDS = 300


def serve(bundles: Home, keys: KeyHome | None, desk: Desk | None, host: str, port: int) -> None:
    if not 0 <= port <= 65535:
        raise SettingsError(f"the port {port} is not between 0 and 65535")
    app = App(bundles, keys, reload_seconds(), desk, [public_site(), console_site()])
    app.bundles.load()
    # The check gives up Python's lock many times, and by default would wait 5 ms to get it back.
    sys.setswitchinterval(0.0002)
    # One thread, since the app takes one request at a time. The rest queue by design.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    try:
        server = create_server(
            _Gateway(app, keys is None), host=host, port=port, ident="presend", threads=1
        )
    except (OSError, ValueError) as error:
        raise SettingsError(f"can't listen on {host}:{port}: {error}") from None
    address = f"[{host}]" if ":" in host else host
    url = f"http://{address}:{server.effective_port}"
    say(f"Serving on {url} (Ctrl-C stops it). The moderators' console is at {url}/console")
    if desk:
        threading.Thread(target=_deliver_events, args=(desk,), daemon=True).start()
    server.run()


def _deliver_events(desk: Desk) -> None:
    """As the stack's schedule does. It also gives an idle SQLite store its turn to purge."""
    while True:
        try:
            desk.ledger.deliver_unsent()
        except StorageError as error:
            log_failure("store failed", error)
        time.sleep(_SWEEP_SECONDS)


class _Gateway:
    def __init__(self, app: App, local_only: bool) -> None:
        self._app, self._local_only = app, local_only

    def __call__(self, environ: dict[str, Any], start: Callable[..., Any]) -> Iterable[bytes]:
        status, headers, body = self._answer(environ)
        start(f"{status} {HTTPStatus(status).phrase}", list(headers.items()))
        return [] if environ["REQUEST_METHOD"] == "HEAD" else [body.encode()]

    def _answer(self, environ: dict[str, Any]) -> tuple[int, dict[str, Any], str]:
        if self._local_only and (cause := foreign_page(environ)):
            refusal = failure_response(ApiError(403, "forbidden", cause))
            return refusal["statusCode"], refusal["headers"], refusal["body"]
        event = _event(environ)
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
