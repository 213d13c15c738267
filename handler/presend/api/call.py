"""What a route is handed for one request, and how routes are declared."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from aws_lambda_powertools.event_handler.router import APIGatewayHttpRouter

from presend.api.errors import documented_errors
from presend.api.telemetry import Outcome
from presend.bundle.live import LiveBundle
from presend.moderator import Moderator


@dataclass(frozen=True, slots=True)
class Call:
    bundles: LiveBundle
    outcome: Outcome

    def moderator(self) -> Moderator:
        moderator = Moderator(self.bundles.get())
        self.outcome.bundle = moderator.version
        return moderator


class Router(APIGatewayHttpRouter):
    @property
    def call(self) -> Call:
        call: Call = self.context["call"]
        return call

    def post_for_backends_and_apps(
        self, path: str, summary: str, answer: type
    ) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
        """Serve `path` to callers with a key, and `/app` + `path` to those with a JWT."""
        success = {"description": summary, "content": {"application/json": {"model": answer}}}
        responses: dict[int, Any] = {200: success, **documented_errors(400, 401, 413, 503)}

        def register(route: Callable[..., Any]) -> Callable[..., Any]:
            for prefix, schemes in (("", ("bearerKey", "headerKey")), ("/app", ("memberJwt",))):
                self.post(
                    prefix + path,
                    summary=summary,
                    operation_id=route.__name__ + prefix.replace("/", "_"),
                    responses=responses,
                    security=[{scheme: []} for scheme in schemes],
                )(route)
            return route

        return register
