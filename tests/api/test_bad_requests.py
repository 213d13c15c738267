import base64
import json

import pytest

from made_up import http_event, make_app
from presend.bundle.folder import Folder

SECRET = "a private sentence"


@pytest.mark.parametrize("path", ["/classify", "/v1/check"])
@pytest.mark.parametrize(
    ("body", "status", "cause"),
    [
        pytest.param(*case, id=case[2])
        for case in [
            ("", 400, "empty"),
            (f'{{"message": "{SECRET}', 400, "not valid JSON"),
            (f'["{SECRET}"]', 400, "must be a JSON object"),
            ("null", 400, "must be a JSON object"),
            (f'{{"text": "{SECRET}"}}', 400, '"message" is required'),
            ('{"message": null}', 400, '"message" must be a string'),
            ('{"message": 7}', 400, '"message" must be a string'),
            (f'{{"message": ["{SECRET}"]}}', 400, '"message" must be a string'),
            ('{"message": NaN}', 400, "NaN"),
            ('{"message": "a", "message": "b"}', 400, "repeats a key"),
            ('{"message": ' + "9" * 5000 + "}", 400, "too many digits"),
            ("[" * 100_000, 400, "nested"),
            ('{"message": "a", "x": ' + "[" * 200 + "]" * 200 + "}", 400, "nested"),
            (json.dumps({"message": "a" * 20_481}), 413, "20,481 bytes"),
            (json.dumps({"message": "😀" * 5_121}), 413, "20,484 bytes"),
            (" " * 1_000_000, 413, "the body is over"),
        ]
    ],
)
def test_a_bad_body_gets_a_4xx_that_names_the_cause(send, path, body, status, cause):
    answered, answer = send(http_event(path, body))
    assert answered == status
    assert set(answer) == {"error"}
    assert set(answer["error"]) == {"code", "message"}
    assert cause in answer["error"]["message"]
    assert SECRET not in json.dumps(answer)


@pytest.mark.parametrize(
    ("body", "cause"),
    [(base64.b64encode(b'{"message": "caf\xe9"}').decode(), "not UTF-8"), ("é", "base64")],
)
def test_bad_bytes_are_a_400(send, body, cause):
    status, answer = send(http_event("/classify", body) | {"isBase64Encoded": True})
    assert (status, cause in answer["error"]["message"]) == (400, True)


def test_the_longest_message_fits_even_with_every_character_escaped(send):
    assert send(http_event("/classify", {"message": "\x01" * 20_480}))[0] == 200


def test_a_bad_stage_names_the_choices(send):
    status, answer = send(http_event("/v1/check", {"message": "hi", "stage": SECRET}))
    assert (status, answer["error"]["message"]) == (400, "\"stage\" must be 'draft' or 'sent'")


@pytest.mark.parametrize(
    ("event", "status"),
    [
        (http_event("/nowhere", "{"), 404),
        (http_event("/classify"), 405),
        ({"message": "hi"}, 400),
        ("hi", 400),
        (None, 400),
    ],
)
def test_a_request_for_no_route(send, event, status):
    answered, answer = send(event)
    assert (answered, set(answer["error"])) == (status, {"code", "message"})


@pytest.mark.parametrize("event", [http_event("/health"), http_event("/classify", {"message": ""})])
def test_with_no_bundle_the_answer_is_503(send, tmp_path, event):
    status, answer = send(event, make_app(Folder(tmp_path), None, 60))
    assert (status, answer["error"]["code"]) == (503, "unavailable")
