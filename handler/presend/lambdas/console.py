"""The moderators' function. Unlike the public one, it may publish a change of words."""

from functools import cache
from typing import Any

from presend.api.app import App
from presend.console.routes import console_site
from presend.lambdas.startup import app_for
from presend.review.desk import open_desk
from presend.telemetry import emit_metrics, log_outcome


def handler(event: Any, context: Any) -> dict[str, Any]:
    # The template's schedule sends this. The gateway can't: a caller's JSON is under "body".
    if event == {"task": "deliver_events"}:
        if desk := open_desk():
            desk.ledger.deliver_unsent()
        return {}
    response, outcome = _app().handle(event)
    log_outcome(outcome)
    # Apart, so that a slow word change doesn't trip the checks' alarms.
    emit_metrics(outcome, "-console")
    return response


@cache
def _app() -> App:
    return app_for(console_site(), impatient=False)
