"""OpenAI's own client, unmodified."""

import json

import openai
import pytest
from openai.types import ModerationCreateResponse
from openai.types.moderation import Categories

KEYS = {field.alias or name for name, field in Categories.model_fields.items()}
THREAT = "I know where you live and I am going to hurt you"


def client(server, key):
    return openai.OpenAI(base_url=server.url + "/v1", api_key=key, max_retries=0)


@pytest.fixture
def moderate(server, key):
    def run(given, **options):
        raw = client(server, key).moderations.with_raw_response.create(input=given, **options)
        # The client itself would turn a missing field into None.
        ModerationCreateResponse.model_validate_json(raw.text, strict=True)
        for result in json.loads(raw.text)["results"]:
            assert [set(part) for part in result.values() if isinstance(part, dict)] == [KEYS] * 3
        answer = raw.parse()
        assert answer._request_id
        return answer.results

    return run


def true_of(result):
    return {key for key, value in result.categories.model_dump(by_alias=True).items() if value}


def test_a_list_gets_a_result_each_in_order(moderate):
    kind, threat, blank, swearing = moderate(["see you at six", THREAT, "", "this is shit"])
    assert [r.flagged for r in (kind, threat, blank, swearing)] == [False, True, False, True]
    assert true_of(kind) == set()
    assert true_of(threat) == {"harassment", "harassment/threatening", "violence"}


@pytest.mark.parametrize(
    ("text", "category"),
    [
        ("fancy a ncmo", "sexual"),
        ("kys", "self-harm/instructions"),
        ("women are too stupid to be allowed to vote", "hate"),
        ("you are a pathetic loser", "harassment"),
    ],
)
def test_our_categories_map_to_theirs(moderate, text, category):
    (result,) = moderate(text, model="omni-moderation-latest")
    assert category in true_of(result)


def test_what_is_not_scored_is_marked(moderate):
    applied = moderate("hello")[0].category_applied_input_types.model_dump(by_alias=True)
    unscored = {
        "illicit",
        "illicit/violent",
        "sexual/minors",
        "violence/graphic",
    }
    assert applied == {key: [] if key in unscored else ["text"] for key in KEYS}


def test_text_parts_get_one_result(moderate):
    (result,) = moderate([{"type": "text", "text": text} for text in ("hello", "ncmo")])
    assert result.flagged


@pytest.mark.parametrize(
    ("given", "status", "code", "cause"),
    [
        (
            [{"type": "text", "text": "hi"}, {"type": "image_url", "image_url": {"url": "data:,"}}],
            400,
            "image_not_supported",
            "input 1 is an image",
        ),
        ([], 400, "invalid_request", "must be a string"),
        (7, 400, "invalid_request", "must be a string"),
        (["hi", {"type": "text", "text": "hi"}], 400, "invalid_request", "all strings"),
        (["hi"] * 101, 400, "invalid_request", "more than 100"),
        (["hi", "a" * 20_481], 413, "message_too_long", "input 1"),
        (["a" * 20_000] * 4, 413, "batch_too_large", "65,536"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_input_gets_openais_errors(moderate, given, status, code, cause):
    with pytest.raises(openai.APIStatusError, match=cause) as raised:
        moderate(given)
    error = raised.value
    assert (error.status_code, error.code, error.type) == (status, code, "invalid_request_error")
    assert set(error.body) == {"message", "type", "param", "code"}
    assert error.request_id


def test_a_wrong_key_and_an_outage_are_told_apart(server, broken_server):
    with pytest.raises(openai.AuthenticationError) as raised:
        client(server, "psk_wrong").moderations.create(input="hi")
    assert raised.value.code == "invalid_api_key"
    with pytest.raises(openai.InternalServerError) as raised:
        client(broken_server, "psk_any").moderations.create(input="hi")
    assert (raised.value.status_code, raised.value.type) == (503, "server_error")
