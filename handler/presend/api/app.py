"""The whole HTTP service: an API Gateway event in, its response out."""

import json
import time
import uuid
from collections.abc import Sequence
from typing import Any

from presend.api.auth import identify
from presend.api.call import Call
from presend.api.envelopes import envelope
from presend.api.errors import ApiError, as_api_error
from presend.api.events import Request, read_event
from presend.api.recording import Recorder
from presend.api.routes import public_site
from presend.api.site import Site
from presend.bundle.homes import Home
from presend.bundle.live import LiveBundle
from presend.errors import StorageError
from presend.keys.homes import KeyHome
from presend.keys.live import LiveKeys
from presend.review.desk import Desk
from presend.telemetry import Outcome, log_failure


class App:
    """Handles one request at a time: Powertools keeps the current one in class state."""

    def __init__(
        self,
        bundles: Home,
        keys: KeyHome | None,
        reload_seconds: float,
        desk: Desk | None = None,
        sites: Sequence[Site] = (),
    ) -> None:
        self._outcome = Outcome()
        self.bundles = LiveBundle(bundles, reload_seconds, self._note_failure)
        self._keys = LiveKeys(keys, reload_seconds, self._note_failure) if keys else None
        self._recorder = Recorder(desk) if desk else None
        self._sites = sites or (public_site(),)

    def warm_up(self, most_seconds: float) -> None:
        if self._keys:
            self._keys.prefetch()
        self.bundles.get(most_seconds)

    def handle(self, event: Any) -> tuple[dict[str, Any], Outcome]:
        began = time.perf_counter()
        outcome, path = self._outcome, ""
        try:
            request = read_event(event)
            path, outcome.request_id = request.path, request["requestContext"]["requestId"]
            response = self._answer(request, outcome)
        except Exception as error:
            if outcome.needs_store and isinstance(error, StorageError):
                outcome.counts["StoreFailures"] += 1
                log_failure("store failed", error)
                error = StorageError("the review store is unavailable; try again")
            response = failure_response(as_api_error(error), path)
        outcome.status = int(response["statusCode"])
        outcome.milliseconds = round((time.perf_counter() - began) * 1000, 2)
        self._outcome = Outcome()
        outcome.request_id = outcome.request_id or str(uuid.uuid4())
        headers = {"Cache-Control": "no-store", "X-Request-Id": outcome.request_id}
        # The keys that both kinds of gateway accept: a REST API answers 502 to any other.
        return {
            "statusCode": outcome.status,
            "headers": dict(response["headers"]) | headers,
            "body": response["body"],
            "isBase64Encoded": False,
        }, outcome

    def _answer(self, request: Request, outcome: Outcome) -> dict[str, Any]:
        routes = ((site, route) for site in self._sites if (route := site.route_of(request.path)))
        site, outcome.route = next(routes, (None, None))
        caller = identify(request, self._keys)
        if site is None or outcome.route is None:
            raise ApiError(404, "not_found", "there is no such route")
        return site.answer(
            outcome.route, Call(self.bundles, self._recorder, outcome, request, caller)
        )

    def _note_failure(self, error: Exception) -> None:
        self._outcome.note_reload_failure(error)


def failure_response(error: ApiError, path: str = "") -> dict[str, Any]:
    status, body = envelope(error, path)
    headers = {"Content-Type": "application/json"} | (
        error.headers if status == error.status else {}
    )
    return {"statusCode": status, "headers": headers, "body": json.dumps(body)}
