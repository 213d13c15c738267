"""The function for photos. It alone holds the image libraries, and may read the media."""

from functools import cache
from typing import Any

from presend.api.routes import PHOTO_ROUTES
from presend.console.routes import CONSOLE_PHOTO_ROUTES
from presend.lambdas.startup import build_app
from presend.runtime.telemetry import emit_metrics, log_outcome
from presend.web.app import App


def handler(event: Any, context: Any) -> dict[str, Any]:
    response, outcome = _app().handle(event)
    log_outcome(outcome)
    # A photo takes far longer than a message, and has no objective for its latency.
    emit_metrics(outcome, with_latency=False)
    return response


# Not in Lambda's init phase: a local model can take longer to load than that allows.
@cache
def _app() -> App:
    return build_app((*PHOTO_ROUTES, *CONSOLE_PHOTO_ROUTES), fail_fast=True)
