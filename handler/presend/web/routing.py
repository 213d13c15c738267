"""How routes are declared, and what each one is given for a request."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from presend.keys.ring import Role
from presend.service.service import Service
from presend.web.callers import Caller
from presend.web.envelopes import ErrorAnswer
from presend.web.events import Request

_Function = TypeVar("_Function", bound=Callable[..., Any])

_MEANINGS = {
    400: "The request is not what this route takes",
    401: "No valid key or token",
    403: "The caller may not do this",
    404: "There is no such case",
    409: "Recording is off, or no image provider is set",
    413: "A message, a photo or the body is too large",
    502: "The photo's origin failed",
    503: "Something that the route needs is down; nothing was done",
}


class Context:
    """Each route's first argument. A thread has its own, filled anew for each request."""

    request: Request
    caller: Caller
    service: Service


@dataclass(frozen=True, slots=True)
class Route:
    method: str
    path: str
    function: Callable[..., Any]
    # For Powertools' `route`.
    options: dict[str, Any]
    # Needed of the caller, unless the path is open to anyone.
    role: Role | None = None


class Router:
    def __init__(self) -> None:
        self.routes: list[Route] = []

    def route(self, operation: str, **options: Any) -> Callable[[_Function], _Function]:
        """`operation` is such as "POST /classify". By default the description leaves it out."""

        def register(function: _Function) -> _Function:
            method, path = operation.split()
            self.routes.append(
                Route(method, path, function, {"include_in_schema": False} | options)
            )
            return function

        return register

    def documented(
        self,
        operation: str,
        summary: str,
        answer: type,
        *,
        errors: Sequence[int] = (400, 401, 413, 503),
        envelope: type = ErrorAnswer,
        schemes: Sequence[str] = ("bearerKey", "headerKey"),
        for_apps_too: bool = False,
    ) -> Callable[[_Function], _Function]:
        """A route in the OpenAPI description. Apps call it under `/app`, with a JWT."""
        bodies = {200: (summary, answer)} | {e: (_MEANINGS[e], envelope) for e in errors}
        variants = {"": schemes} | ({"/app": ("memberJwt",)} if for_apps_too else {})

        def content(status: int, model: type) -> dict[str, Any]:
            if status == 200 and model is str:
                return {"text/plain": {"schema": {"type": "string"}}}
            return {"application/json": {"model": model}}

        def register(function: _Function) -> _Function:
            for prefix, accepted in variants.items():
                self.route(
                    operation.replace(" ", f" {prefix}"),
                    include_in_schema=True,
                    summary=summary,
                    operation_id=function.__name__ + prefix.replace("/", "_"),
                    responses={
                        status: {
                            "description": text,
                            "content": content(status, model),
                        }
                        for status, (text, model) in bodies.items()
                    },
                    security=[{scheme: []} for scheme in accepted] or None,
                )(function)
            return function

        return register
