"""What a route is handed for one request, and how routes are declared."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from aws_lambda_powertools.event_handler.router import APIGatewayHttpRouter

from presend.api.auth import Caller
from presend.api.errors import ErrorAnswer, documented_errors
from presend.api.events import Request
from presend.api.telemetry import Outcome
from presend.bundle.live import LiveBundle
from presend.moderator import Moderator
from presend.result import Result

KEYS = ("bearerKey", "headerKey")

_Route = Callable[..., Any]


@dataclass(frozen=True, slots=True)
class Call:
    request: Request
    caller: Caller
    bundles: LiveBundle
    outcome: Outcome

    def moderator(self) -> Moderator:
        moderator = Moderator(self.bundles.get())
        self.outcome.bundle = moderator.version
        return moderator

    def check(self, message: str) -> Result:
        result = self.moderator().check(message)
        self.outcome.verdicts.append(result.verdict)
        return result


class Router(APIGatewayHttpRouter):
    @property
    def call(self) -> Call:
        call: Call = self.context["call"]
        return call

    def documented(
        self,
        operation: str,
        summary: str,
        answer: type,
        *,
        errors: Sequence[int] = (400, 401, 413, 503),
        envelope: type = ErrorAnswer,
        schemes: Sequence[str] = KEYS,
        for_apps_too: bool = False,
    ) -> Callable[[_Route], _Route]:
        """`operation` is such as "POST /classify". Apps call it under `/app`, with a JWT."""
        method, path = operation.split()
        success = {"description": summary, "content": {"application/json": {"model": answer}}}
        doors = [("", schemes), *([("/app", ("memberJwt",))] if for_apps_too else [])]

        def register(route: _Route) -> _Route:
            for prefix, accepted in doors:
                responses: dict[int, Any] = {200: success, **documented_errors(errors, envelope)}
                self.route(
                    prefix + path,
                    method,
                    summary=summary,
                    operation_id=route.__name__ + prefix.replace("/", "_"),
                    responses=responses,
                    security=[{scheme: []} for scheme in accepted] or None,
                )(route)
            return route

        return register
