"""The whole HTTP service: an API Gateway event in, its response out."""

import time
from functools import cache
from typing import Any

from aws_lambda_powertools.event_handler import APIGatewayHttpResolver, Response
from aws_lambda_powertools.event_handler.exceptions import NotFoundError

from presend.api import check, classify, health
from presend.api.auth import authorize
from presend.api.call import Call
from presend.api.errors import ApiError, error_response
from presend.api.events import Request, read_event
from presend.api.openapi import describe
from presend.api.telemetry import Outcome, log_reload_failure
from presend.bundle.homes import Home
from presend.bundle.live import LiveBundle
from presend.keys.homes import KeyHome
from presend.keys.live import LiveKeys

_ROUTERS = (classify.router, check.router, health.router)
_METHODS = {path: method for router in _ROUTERS for path, (method,), *_ in router._routes}
_METHODS["/openapi.json"] = "GET"


class App:
    """Handles one request at a time: Powertools keeps the current one in class state."""

    def __init__(self, bundles: Home, keys: KeyHome | None, reload_seconds: float) -> None:
        self._outcome = Outcome()
        self.bundles = LiveBundle(bundles, reload_seconds, self._note_failure)
        self._keys = LiveKeys(keys, reload_seconds, self._note_failure) if keys else None
        self._resolver = _resolver()

    def handle(self, event: Any) -> tuple[dict[str, Any], Outcome]:
        began = time.perf_counter()
        outcome = self._outcome
        try:
            request = read_event(event)
            outcome.request_id = request["requestContext"]["requestId"]
            outcome.route = request.path if request.path in _METHODS else None
            authorize(request, self._keys)
            self._resolver.context["call"] = Call(self.bundles, outcome)
            response = self._resolver.resolve(request.raw_event, None)  # type: ignore[arg-type]
        except Exception as error:
            failure = error_response(error)
            response = {
                "statusCode": failure.status_code,
                "headers": failure.headers,
                "body": failure.body,
            }
        outcome.status = int(response["statusCode"])
        outcome.milliseconds = round((time.perf_counter() - began) * 1000, 2)
        self._outcome = Outcome()
        # The keys that both kinds of gateway accept: a REST API answers 502 to any other.
        return {
            "statusCode": outcome.status,
            "headers": dict(response["headers"]) | {"Cache-Control": "no-store"},
            "body": response["body"],
            "isBase64Encoded": False,
        }, outcome

    def _note_failure(self, error: Exception) -> None:
        self._outcome.reload_failures += 1
        log_reload_failure(error)


class _Resolver(APIGatewayHttpResolver):
    def _to_proxy_event(self, event: dict[str, Any]) -> Request:
        return Request(event)


@cache
def _resolver() -> _Resolver:
    # Made once, since a router can belong to only one resolver.
    resolver = _Resolver(enable_validation=True, debug=False)
    for router in _ROUTERS:
        resolver.include_router(router)
    resolver.exception_handler(Exception)(error_response)

    def no_route(_: NotFoundError) -> Response[str]:
        if method := _METHODS.get(resolver.current_event.path):
            headers = {"Allow": method}
            return error_response(ApiError(405, "method_not_allowed", f"use {method}", headers))
        return error_response(ApiError(404, "not_found", "there is no such route"))

    def description() -> Response[str]:
        return Response(200, "application/json", describe(resolver))

    resolver.not_found(no_route)
    resolver.get("/openapi.json", include_in_schema=False, enable_validation=False)(description)
    return resolver
