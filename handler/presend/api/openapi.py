"""The OpenAPI description of the routes."""

import json
from typing import Any

from aws_lambda_powertools.event_handler import APIGatewayHttpResolver


def describe(resolver: APIGatewayHttpResolver) -> str:
    # These models take a tenth of a second to import, which a cold start shouldn't pay.
    from aws_lambda_powertools.event_handler.openapi.models import APIKey, APIKeyIn, HTTPBearer

    schemes: dict[str, Any] = {
        "bearerKey": HTTPBearer(description="A key from `presend keys create`."),
        "headerKey": APIKey.model_validate({"name": "x-api-key", "in": APIKeyIn.header}),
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
