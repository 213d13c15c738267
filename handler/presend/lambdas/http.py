"""The public function behind API Gateway."""

from functools import cache
from typing import Any

from presend.api.routes import PUBLIC_ROUTES
from presend.lambdas.startup import build_app, warm_up
from presend.runtime.telemetry import emit_metrics, log_outcome
from presend.web.app import App


def handler(event: Any, context: Any) -> dict[str, Any]:
    response, outcome = _app().handle(event)
    log_outcome(outcome)
    emit_metrics(outcome)
    return response


@cache
def _app() -> App:
    return build_app(PUBLIC_ROUTES, fail_fast=True)


warm_up(lambda: _app().resources)
