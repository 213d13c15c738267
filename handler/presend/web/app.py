"""An API Gateway event in, its response out. Threads may share one app."""

import re
import threading
import uuid
from collections.abc import Sequence
from typing import Any

from presend.errors import RequestError, StorageError
from presend.keys.live import LiveKeys
from presend.runtime.telemetry import Outcome
from presend.service.body import MAX_BODY_BYTES, MAX_PHOTO_BODY_BYTES
from presend.service.resources import Resources
from presend.service.service import Service
from presend.web.callers import Caller, identify
from presend.web.envelopes import OPENAI_PATH
from presend.web.errors import WrongMethodError, error_response
from presend.web.events import Request, read_event
from presend.web.resolver import Resolver
from presend.web.routing import Route

PHOTO_PATHS = "/v1/check/image", "/antispam/scoreImage"
_PARAMETER = re.compile(r"<\w+>")


class App:
    def __init__(
        self, resources: Resources, keys: LiveKeys | None, routes: Sequence[Route]
    ) -> None:
        self.resources, self.keys, self._routes = resources, keys, routes
        self._by_path: dict[re.Pattern[str], list[Route]] = {}
        for route in routes:
            pattern = re.compile(_PARAMETER.sub(r"[\\w%.~-]+", re.escape(route.path)))
            self._by_path.setdefault(pattern, []).append(route)
        self._per_thread = threading.local()

    def handle(self, event: Any) -> tuple[dict[str, Any], Outcome]:
        outcome, path = Outcome(), ""
        service = Service(self.resources, outcome)
        try:
            request = read_event(event)
            path, outcome.request_id = request.path, request["requestContext"]["requestId"]
            caller = self._admit(request, outcome)
            request.most_bytes = self.body_limit(path)
            response = self._resolver().dispatch(request, caller, service)
        except Exception as error:
            if service.uses_store and isinstance(error, StorageError):
                outcome.note_store_failure(error)
                error = StorageError("the review store is unavailable; try again")
            response = error_response(error, path)
        outcome.finish(int(response["statusCode"]))
        outcome.request_id = outcome.request_id or str(uuid.uuid4())
        headers = {"Cache-Control": "no-store", "X-Request-Id": outcome.request_id}
        # The keys that both kinds of gateway accept: a REST API answers 502 to any other.
        return {
            "statusCode": outcome.status,
            "headers": dict(response["headers"]) | headers,
            "body": response["body"],
            "isBase64Encoded": False,
        }, outcome

    def body_limit(self, path: str) -> int:
        takes_photos = path in PHOTO_PATHS or (path == OPENAI_PATH and self.resources.scanner)
        return MAX_PHOTO_BODY_BYTES if takes_photos else MAX_BODY_BYTES

    def admit(self, event: Any) -> None:
        """Raises what `handle` would answer to an unknown caller, path or method."""
        self._admit(read_event(event), Outcome())

    def _admit(self, request: Request, outcome: Outcome) -> Caller:
        """Refuse an unknown caller, path or method before the body is read."""
        path = request.path
        routes = next(
            (own for pattern, own in self._by_path.items() if pattern.fullmatch(path)), []
        )
        outcome.route = routes[0].path if routes else None
        caller = identify(request, self.keys, outcome.note_reload_failure)
        if not routes:
            raise RequestError("not_found", "there is no such route")
        if routes[0].role and caller.role != "anyone":
            caller.require(routes[0].role)
        if request.http_method not in (methods := [route.method for route in routes]):
            raise WrongMethodError(methods)
        return caller

    def _resolver(self) -> Resolver:
        if not hasattr(self._per_thread, "resolver"):
            self._per_thread.resolver = Resolver(self._routes)
        resolver: Resolver = self._per_thread.resolver
        return resolver
