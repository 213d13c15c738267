"""Powertools' resolver, which validates a request's parameters and calls its route."""

from collections.abc import Iterable
from typing import Any

from aws_lambda_powertools.event_handler import APIGatewayHttpResolver

from presend.web.events import Request
from presend.web.routing import RequestContext, Route


class Resolver(APIGatewayHttpResolver):
    """It holds the current request, so each thread needs its own."""

    def __init__(self, routes: Iterable[Route]) -> None:
        super().__init__(enable_validation=True, debug=False)
        # Powertools would answer a validation error itself. Our error map does that.
        self.exception_handler(Exception)(_reraise)
        for route in routes:
            # A rule is a regular expression, and one of Google's paths has a dollar sign.
            rule = route.path.replace("$", r"\$")
            self.route(rule, route.method, **route.options)(route.function)

    @property
    def current_event(self) -> Request:  # type: ignore[override]
        """The base class shares its event between threads, and parses bodies with no limits."""
        request: Request = self.context["request_context"].request
        return request

    def dispatch(self, context: RequestContext) -> dict[str, Any]:
        self.context["request_context"] = context
        return self.resolve(context.request.raw_event, None)  # type: ignore[arg-type]


def _reraise(error: Exception) -> None:
    raise error
