"""Powertools' resolver, which validates a request's parameters and calls its route."""

import logging
from collections.abc import Iterable
from types import MethodType
from typing import Any

from aws_lambda_powertools.event_handler import APIGatewayHttpResolver

from presend.service.service import Service
from presend.web.callers import Caller
from presend.web.events import Request
from presend.web.routing import Context, Route


class Resolver(APIGatewayHttpResolver):
    """It holds the current request, so each thread needs its own."""

    def __init__(self, routes: Iterable[Route]) -> None:
        super().__init__(enable_validation=True, debug=False)
        # With the root logger at DEBUG, it would log each body.
        logging.getLogger("aws_lambda_powertools").setLevel(logging.INFO)
        self._given = Context()
        # Powertools would answer a validation error itself. Our error map does that.
        self.exception_handler(Exception)(_reraise)
        for route in routes:
            # A rule is a regular expression, and one of Google's paths has a dollar sign.
            rule = route.path.replace("$", r"\$")
            self.route(rule, route.method, **route.options)(MethodType(route.function, self._given))

    @property
    def current_event(self) -> Request:  # type: ignore[override]
        """The base class shares its event between threads, and parses bodies with no limits."""
        return self._given.request

    def dispatch(self, request: Request, caller: Caller, service: Service) -> dict[str, Any]:
        vars(self._given).update(request=request, caller=caller, service=service)
        try:
            return self.resolve(request.raw_event, None)  # type: ignore[arg-type]
        finally:
            # An idle thread must not keep a message, or a replaced bundle, in memory.
            vars(self._given).clear()


def _reraise(error: Exception) -> None:
    raise error
