"""The OpenAPI description of the routes."""

import json
from collections.abc import Sequence
from functools import cache
from typing import Any

from aws_lambda_powertools.event_handler import Response

from presend.web.resolver import Resolver
from presend.web.routing import Context, Route


def description_route(routes: Sequence[Route]) -> Route:
    @cache
    def text() -> str:
        return _describe(Resolver(routes))

    def description(context: Context) -> Response[str]:
        return Response(200, "application/json", text())

    return Route("GET", "/openapi.json", description, {"enable_validation": False})


def _describe(resolver: Resolver) -> str:
    # These models take a tenth of a second to import, which a cold start shouldn't pay.
    from aws_lambda_powertools.event_handler.openapi.models import APIKey, APIKeyIn, HTTPBearer

    schemes: dict[str, Any] = {
        "bearerKey": HTTPBearer(description="A key from `presend keys create`."),
        "headerKey": APIKey.model_validate({"name": "x-api-key", "in": APIKeyIn.header}),
        "queryKey": APIKey.model_validate({"name": "key", "in": APIKeyIn.query}),
        "memberJwt": HTTPBearer(bearerFormat="JWT", description="The app user's own token."),
    }
    text = resolver.get_openapi_json_schema(title="presend", version="1", security_schemes=schemes)
    description = json.loads(text)
    # Powertools documents its own 422, which the error map answers as a 400.
    for operations in description["paths"].values():
        for operation in operations.values():
            operation["responses"].pop("422", None)
    for name in ("HTTPValidationError", "ValidationError", "ResponseValidationError"):
        description["components"]["schemas"].pop(name, None)
    return json.dumps(description)
