"""The routes that only a server has: `/ready` and `/metrics`."""

from typing import Any

from aws_lambda_powertools.event_handler import Response

from presend.keys.live import LiveKeys
from presend.server.metrics import Metrics
from presend.web.routing import Context, Route, Router


def server_routes(keys: LiveKeys | None, metrics: Metrics) -> list[Route]:
    router = Router()

    @router.route("GET /ready")
    def ready(context: Context) -> dict[str, Any]:
        """Not the store: checks work without it, and its outage would take every replica out."""
        if keys:
            keys.get(context.service.outcome.note_reload_failure)
        return {"status": "ready", "bundle": context.service.bundle.manifest.version}

    @router.route("GET /metrics", enable_validation=False)
    def read_metrics(context: Context) -> Response[str]:
        return Response(200, "text/plain; version=0.0.4; charset=utf-8", metrics.text())

    return router.routes
