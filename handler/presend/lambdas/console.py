"""The moderators' function. Unlike the public one, it may publish a change of words."""

from functools import cache
from typing import Any

from presend.console.routes import CONSOLE_ROUTES
from presend.lambdas.startup import build_app
from presend.policy.settings import StrikeRules
from presend.review.service import open_reviews
from presend.review.upkeep import convert, sweep
from presend.runtime.telemetry import emit_metrics, log_outcome
from presend.web.app import App

_CONVERTING_SECONDS = 15


def handler(event: Any, context: Any) -> dict[str, Any]:
    # The template's schedule sends this. The gateway can't: a caller's JSON is under "body".
    if event == {"task": "deliver_events"}:
        if reviews := open_reviews():
            sweep(reviews)
            convert(reviews, _strike_rules, _CONVERTING_SECONDS)
        return {}
    response, outcome = _app().handle(event)
    log_outcome(outcome)
    # Apart, so that a slow word change doesn't trip the checks' alarms.
    emit_metrics(outcome, "-console")
    return response


def _strike_rules() -> StrikeRules:
    return _app().resources.bundles.get().live.policy.strikes


@cache
def _app() -> App:
    return build_app(CONSOLE_ROUTES, fail_fast=False)
