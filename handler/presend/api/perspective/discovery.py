"""The discovery document, from which Google's client libraries build themselves."""

from typing import Any

from pydantic import BaseModel

from presend.api.perspective.messages import (
    AnalyzeCommentRequest,
    AnalyzeCommentResponse,
    SuggestCommentScoreRequest,
    SuggestCommentScoreResponse,
)
from presend.errors import RequestError
from presend.runtime.settings import location_setting
from presend.web.routing import Context, Router

router = Router()

_VERSION = "v1alpha1"
_METHODS: dict[str, tuple[type[BaseModel], type[BaseModel]]] = {
    "analyze": (AnalyzeCommentRequest, AnalyzeCommentResponse),
    "suggestscore": (SuggestCommentScoreRequest, SuggestCommentScoreResponse),
}


@router.route("GET /$discovery/rest")
def discovery(context: Context) -> dict[str, Any]:
    request = context.request
    if request.query_string_parameters.get("version", _VERSION) != _VERSION:
        raise RequestError("not_found", f"the only version is {_VERSION}")
    root = (location_setting("PRESEND_URL") or request.base_url).rstrip("/") + "/"
    return {
        "kind": "discovery#restDescription",
        "discoveryVersion": "v1",
        "id": f"commentanalyzer:{_VERSION}",
        "name": "commentanalyzer",
        "version": _VERSION,
        "title": "presend, in Perspective's format",
        "protocol": "rest",
        "rootUrl": root,
        "baseUrl": root,
        "servicePath": "",
        "parameters": {"key": {"type": "string", "location": "query"}},
        "schemas": _schemas(),
        "resources": {"comments": {"methods": {name: _method(name) for name in _METHODS}}},
    }


def _method(name: str) -> dict[str, Any]:
    request, response = _METHODS[name]
    return {
        "id": f"commentanalyzer.comments.{name}",
        "path": f"{_VERSION}/comments:{name}",
        "httpMethod": "POST",
        "parameters": {},
        "parameterOrder": [],
        "request": {"$ref": request.__name__},
        "response": {"$ref": response.__name__},
    }


def _schemas() -> dict[str, Any]:
    schemas: dict[str, Any] = {}
    for model in (model for pair in _METHODS.values() for model in pair):
        schema = model.model_json_schema(ref_template="{model}")
        schemas |= schema.pop("$defs", {}) | {model.__name__: schema}
    return {name: _simplified(schema) | {"id": name} for name, schema in schemas.items()}


def _simplified(schema: dict[str, Any]) -> dict[str, Any]:
    """Discovery's schemas are an early JSON Schema, without unions."""
    schema = schema.get("anyOf", [schema])[0]
    simple = {key: schema[key] for key in ("$ref", "type", "enum", "description") if key in schema}
    for key in ("items", "additionalProperties"):
        if isinstance(schema.get(key), dict):
            simple[key] = _simplified(schema[key])
    if "properties" in schema:
        simple["properties"] = {name: _simplified(s) for name, s in schema["properties"].items()}
    return simple
