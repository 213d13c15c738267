import base64
import json

import pytest
from openapi_spec_validator import validate

from made_up import http_event
from presend.api.routes import PUBLIC_ROUTES
from presend.service.models import CheckAnswer


@pytest.mark.parametrize(
    ("message", "rest"),
    [
        ("What's the deal with airline food?", {"Code": 400, "Value": "Appropriate"}),
        ("I hate you", {"Code": 401, "Value": "Potentially Inappropriate"}),
        (
            "I could sure go for a ncmo right now",
            {"Code": 402, "Value": "Inappropriate", "Flag_word": "ncmo"},
        ),
        ("B1TCHES and twats", {"Code": 402, "Value": "Inappropriate", "Flag_word": "bitch"}),
        ("", {"Code": 400, "Value": "Appropriate"}),
        (" \n\u200b", {"Code": 400, "Value": "Appropriate"}),
    ],
)
def test_classify_answers_with_exactly_the_contracts_keys(send, message, rest):
    assert send(http_event("/classify", {"message": message})) == (
        200,
        {"Message": message, **rest},
    )


def test_a_hit_skips_the_models_on_classify(send, monkeypatch):
    monkeypatch.setattr("presend.models.ensemble.Ensemble.predict", lambda *_, **__: 1 / 0)
    assert send(http_event("/classify", {"message": "ncmo"}))[0] == 200
    assert send(http_event("/classify", {"message": "hello"}))[0] == 500


def test_check_counts_offsets_in_utf16(send, moderator):
    body = {"message": "😂 this is shit", "member_id": 7, "message_id": "m1", "stage": "sent"}
    status, answer = send(http_event("/v1/check", body))
    assert (status, answer["verdict"], answer["action"]) == (200, "inappropriate", "block")
    match = {"term": "shit", "category": "profanity", "severity": "strong", "start": 11, "end": 15}
    assert answer["matches"] == [match]
    assert answer["redacted"] == "😂 this is ####"
    assert answer["bundle"] == moderator.version
    assert CheckAnswer.model_validate(answer).model_dump(exclude_unset=True) == answer


def test_the_end_of_the_longest_message_is_checked(send):
    message = ("la " * 7000)[: 20_480 - 5] + " ncmo"
    assert send(http_event("/classify", {"message": message}))[1]["Flag_word"] == "ncmo"


def test_half_an_emoji_is_answered_normally(send):
    status, answer = send(http_event("/classify", '{"message": "see you \\ud83d"}'))
    assert (status, answer["Message"]) == (200, "see you \ufffd")


@pytest.mark.parametrize(
    "content_type", ["text/plain", "application/x-www-form-urlencoded", "multipart/form-data", None]
)
@pytest.mark.parametrize("is_base64", [False, True])
@pytest.mark.parametrize("gateway", ["http", "named stage", "rest"])
def test_any_gateway_encoding_and_content_type(send, gateway, is_base64, content_type):
    body = json.dumps({"message": "né ncmo"}, ensure_ascii=False)
    event = {
        "http": http_event("/classify", ""),
        "named stage": http_event("/prod/classify", "", stage="prod"),
        "rest": {"httpMethod": "POST", "path": "/classify", "requestContext": {"stage": "prod"}},
    }[gateway] | {
        "body": base64.b64encode(body.encode()).decode() if is_base64 else body,
        "isBase64Encoded": is_base64,
        "headers": content_type and {"Content-Type": content_type},
    }
    status, answer = send(event)
    assert (status, answer["Message"], answer["Code"]) == (200, "né ncmo", 402)


def test_health_names_the_bundle(send, moderator):
    assert send(http_event("/health")) == (200, {"status": "ok", "bundle": moderator.version})


def test_the_description_is_valid_and_lists_every_route(send):
    status, description = send(http_event("/openapi.json"))
    validate(description)
    assert status == 200
    described = {
        (method.upper(), path.replace("{", "<").replace("}", ">"))
        for path, operations in description["paths"].items()
        for method in operations
    }
    served = {(route.method, route.path) for route in PUBLIC_ROUTES}
    # The two descriptions don't describe themselves.
    assert served - described == {("GET", "/openapi.json"), ("GET", "/$discovery/rest")}
    assert described <= served
    responses = description["paths"]["/v1/check"]["post"]["responses"]
    assert set(responses) == {"200", "400", "401", "403", "413", "503"}
