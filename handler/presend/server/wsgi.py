"""Serves the app over WSGI: each HTTP request becomes the event that Lambda would get."""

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

from presend.api.routes import PUBLIC_ROUTES
from presend.console.routes import CONSOLE_ROUTES
from presend.errors import RequestError, SettingsError, StorageError
from presend.keys.live import LiveKeys
from presend.review.service import ReviewService
from presend.review.upkeep import convert, sweep
from presend.runtime.progress import say
from presend.runtime.telemetry import log_failure, log_outcome
from presend.server.browser_guard import foreign_page
from presend.service.body import MAX_BODY_BYTES
from presend.service.resources import Resources
from presend.web.app import App
from presend.web.errors import error_response

_SWEEP_SECONDS = 300


def serve(resources: Resources, keys: LiveKeys | None, host: str, port: int) -> None:
    if not 0 <= port <= 65535:
        raise SettingsError(f"the port {port} is not between 0 and 65535")
    app = App(resources, keys, PUBLIC_ROUTES + CONSOLE_ROUTES)
    resources.bundles.load()
    # The check gives up Python's lock many times, and by default would wait 5 ms to get it back.
    sys.setswitchinterval(0.0002)
    # One thread, since checks are bound by the processor. Other requests queue by design.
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
    if reviews := resources.reviews:
        threading.Thread(target=_keep_up, args=(resources, reviews), daemon=True).start()
    server.run()


def _keep_up(resources: Resources, reviews: ReviewService) -> None:
    """As the stack's schedule does. It also lets an idle SQLite store purge expired text."""
    while True:
        try:
            sweep(reviews)
            if not convert(reviews, lambda: resources.bundles.get().live.policy.strikes, 5):
                continue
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
            refusal = error_response(RequestError("forbidden", cause))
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
