"""Serves the app over ASGI: each HTTP request becomes the event that Lambda would get."""

import asyncio
import base64
import uuid
from collections.abc import Awaitable, Callable
from contextlib import suppress
from functools import partial
from typing import Any
from urllib.parse import parse_qsl

from presend.errors import PresendError, RequestError
from presend.runtime.telemetry import Outcome, log_outcome
from presend.server.browser_guard import foreign_page
from presend.server.metrics import Metrics
from presend.server.threads import Threads
from presend.server.tokens import Tokens
from presend.service.body import MAX_BODY_BYTES, body_too_large
from presend.web.app import App
from presend.web.errors import error_response

_Message = dict[str, Any]
_Receive = Callable[[], Awaitable[_Message]]
_Send = Callable[[_Message], Awaitable[None]]

_BODY_SECONDS = 15
_LINGER_SECONDS = 2


class Gateway:
    def __init__(self, app: App, threads: Threads, metrics: Metrics, tokens: Tokens | None) -> None:
        self._app, self._threads, self._metrics, self._tokens = app, threads, metrics, tokens

    async def __call__(self, scope: _Message, receive: _Receive, send: _Send) -> None:
        headers, body, outcome = _headers(scope), None, Outcome()
        try:
            if self._app.keys is None and (cause := foreign_page(scope["method"], headers)):
                raise RequestError("forbidden", cause)
            if (body := await self._body(scope, headers, receive)) is None:
                return
            response, handled = await self._answer(scope, headers, body)
            handled.began, outcome = outcome.began, handled
        except PresendError as error:
            response, outcome.request_id = error_response(error, scope["path"]), str(uuid.uuid4())
            response["headers"] |= {"Cache-Control": "no-store", "X-Request-Id": outcome.request_id}
        outcome.finish(response["statusCode"])
        log_outcome(outcome)
        self._metrics.count(outcome)
        await _respond(response, receive, send, has_read_body=body is not None)

    async def _body(
        self, scope: _Message, headers: dict[str, str], receive: _Receive
    ) -> bytes | None:
        most_bytes = self._app.body_limit(scope["path"].rstrip("/"))
        if most_bytes > MAX_BODY_BYTES:
            # Only a caller with a key may make us hold so much.
            await self._threads.tokens.run(partial(self._app.admit, _event(scope, headers, b"")))
        return await _read_body(headers, receive, most_bytes)

    async def _answer(
        self, scope: _Message, headers: dict[str, str], body: bytes
    ) -> tuple[_Message, Outcome]:
        path, event = scope["path"].rstrip("/"), _event(scope, headers, body)
        if path == "/ready" and scope["state"]["is_draining"]:
            raise RequestError("unavailable", "the server is stopping")
        if self._tokens and path.startswith("/app/"):
            verify = partial(self._tokens.subject, headers.get("authorization", ""))
            subject = await self._threads.tokens.run(verify)
            event["requestContext"]["authorizer"] = {"jwt": {"claims": {"sub": subject}}}
        return await self._threads.pool_for(path, body).run(partial(self._app.handle, event))


def _headers(scope: _Message) -> dict[str, str]:
    headers: dict[str, str] = {}
    for raw_name, raw_value in scope["headers"]:
        name, value = raw_name.decode("latin-1"), raw_value.decode("latin-1")
        headers[name] = f"{headers[name]}, {value}" if name in headers else value
    return headers


async def _read_body(headers: dict[str, str], receive: _Receive, most_bytes: int) -> bytes | None:
    """None if the caller has gone."""
    if int(headers.get("content-length", 0)) > most_bytes:
        raise body_too_large(most_bytes)
    body = bytearray()
    try:
        async with asyncio.timeout(_BODY_SECONDS):
            while (message := await receive())["type"] == "http.request":
                body += message["body"]
                if len(body) > most_bytes:
                    raise body_too_large(most_bytes)
                if not message["more_body"]:
                    return bytes(body)
    except TimeoutError:
        raise RequestError("body_too_slow", f"the body took over {_BODY_SECONDS} seconds") from None
    return None


async def _respond(
    response: _Message, receive: _Receive, send: _Send, *, has_read_body: bool
) -> None:
    body = response["body"].encode()
    headers = response["headers"] | {"Content-Length": len(body)}
    headers |= {} if has_read_body else {"Connection": "close"}
    pairs = [(name.encode(), str(value).encode()) for name, value in headers.items()]
    await send({"type": "http.response.start", "status": response["statusCode"], "headers": pairs})
    await send({"type": "http.response.body", "body": body, "more_body": not has_read_body})
    if not has_read_body:
        # Closing on a caller who is still sending would reset the connection before they read.
        with suppress(TimeoutError):
            async with asyncio.timeout(_LINGER_SECONDS):
                while (await receive()).get("more_body"):
                    pass
        await send({"type": "http.response.body", "body": b""})


def _event(scope: _Message, headers: dict[str, str], body: bytes) -> _Message:
    scheme = "https" if headers.get("x-forwarded-proto") == "https" else "http"
    return {
        "version": "2.0",
        "rawPath": scope["raw_path"].decode("latin-1"),
        "queryStringParameters": dict(parse_qsl(scope["query_string"].decode(errors="replace"))),
        "headers": headers | {"x-forwarded-proto": scheme},
        "body": base64.b64encode(body).decode(),
        "isBase64Encoded": True,
        "requestContext": {
            "requestId": str(uuid.uuid4()),
            "stage": "$default",
            "http": {"method": scope["method"]},
        },
    }
