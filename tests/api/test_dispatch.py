"""The path of a request: it is short, and shares nothing with other requests."""

import json
import threading
import traceback
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import presend
from made_up import http_event
from presend.lambdas import http
from presend.moderator import judge
from presend.reader import Reader


@pytest.mark.parametrize("path", ["/classify", "/v1/check"])
@pytest.mark.parametrize(
    ("body", "status"),
    [
        ({"message": "see you at six 😀"}, 200),
        ({"message": "I hate you", "member_id": "m1", "stage": "sent", "other": 1}, 200),
        ({"message": "a ncmo?", "member_id": None}, 200),
        ({"message": "hi", "member_id": ""}, 400),
        ({"body": {"message": "hi"}}, 400),
        ({"message": "hi", "body": 7, "request": 7}, 200),
        ({}, 400),
    ],
)
def test_the_body_is_validated_as_a_whole(send, path, body, status):
    assert send(http_event(path, body))[0] == status


def test_requests_in_flight_together_keep_their_own_bodies_and_counts(open_app, monkeypatch):
    messages = ["ncmo", "hello", "shit", "good morning"]
    everyone, check = threading.Barrier(len(messages), timeout=60), Reader.read_together
    arrivals = []

    def check_together(self, texts):
        arrivals.append(everyone.wait())
        return check(self, texts)

    def send(message):
        event = http_event("/v1/check/batch", {"messages": [message] * 2}, requestId=message)
        response, outcome = open_app.handle(event)
        redacted = {result["redacted"] for result in json.loads(response["body"])["results"]}
        return outcome.request_id, redacted, dict(outcome.counts_by_bundle[outcome.bundle])

    monkeypatch.setattr(Reader, "read_together", check_together)
    with ThreadPoolExecutor(len(messages)) as pool:
        assert list(pool.map(send, messages)) == [
            ("ncmo", {"####"}, {"Inappropriate": 2}),
            ("hello", {"hello"}, {"Appropriate": 2}),
            ("shit", {"####"}, {"Inappropriate": 2}),
            ("good morning", {"good morning"}, {"Appropriate": 2}),
        ]
    assert len(arrivals) == len(messages)


def test_a_recorded_check_is_at_most_six_of_our_calls_deep(monkeypatch, tmp_path, request):
    monkeypatch.setenv("PRESEND_STORE", str(tmp_path / "reviews.db"))
    http._app.cache_clear()
    request.addfinalizer(http._app.cache_clear)
    calls, package = [], Path(presend.__file__).parent

    def traced(*arguments):
        calls.extend(
            f.name for f in traceback.extract_stack() if package in Path(f.filename).parents
        )
        return judge(*arguments)

    monkeypatch.setattr("presend.service.service.judge", traced)
    body = {"message": "shit", "member_id": "m1", "stage": "sent"}
    assert json.loads(http.handler(http_event("/v1/check", body), None)["body"])["recorded"]
    assert calls[0] == "handler"
    assert len([*calls, "judge"]) <= 6
