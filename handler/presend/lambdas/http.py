"""The public function behind API Gateway."""

from functools import cache
from typing import Any

from presend.api.app import App
from presend.api.routes import public_site
from presend.lambdas.startup import INIT_SECONDS, app_for, warm_up
from presend.telemetry import emit_metrics, log_outcome


def handler(event: Any, context: Any) -> dict[str, Any]:
    response, outcome = _app().handle(event)
    log_outcome(outcome)
    emit_metrics(outcome)
    return response


@cache
def _app() -> App:
    return app_for(public_site(), impatient=True)


warm_up(lambda: _app().warm_up(INIT_SECONDS))
