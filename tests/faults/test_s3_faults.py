"""S3 hanging, down or refusing, at the start and while warm, through the real boto3 client."""

import json
import threading
import urllib.error
import urllib.request
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from made_up import Clock, http_event, make_app, with_word
from presend.bundle.locations import locate_bundle
from presend.errors import StorageError
from presend.keys.live import LiveKeys
from presend.keys.locations import locate_keys
from serving import eventually, make_key

FAULTS = "hanging", "down", "refusing"


class _Proxy(BaseHTTPRequestHandler):
    def do_GET(self):
        fault = self.server.fault
        if fault == "hanging":
            self.server.is_held.set()
            self.server.release.wait()
        if fault == "refusing":
            return self.reply(403, b"<Error><Code>AccessDenied</Code></Error>")
        if fault is None:
            request = urllib.request.Request(self.server.real + self.path, headers=self.headers)
            try:
                with urllib.request.urlopen(request) as answer:
                    return self.reply(200, answer.read())
            except urllib.error.HTTPError as error:
                return self.reply(error.code, error.read())
        return None

    def reply(self, status, body):
        self.send_response(status)
        self.send_header("Content-Length", len(body))
        self.send_header("ETag", '"any"')
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


@pytest.fixture
def url(bucket):
    locate_bundle(f"s3://{bucket}").update(lambda live: with_word(live, "glorp"))
    return f"s3://{bucket}"


@pytest.fixture
def key(url):
    return make_key(url, "backend", "backend")


@pytest.fixture
def publisher(url):
    """Made before the proxy is put in the way, so it talks straight to S3."""
    location = locate_bundle(url)
    location.current()
    return location


@pytest.fixture
def proxy(moto_endpoint, key, publisher, monkeypatch):
    with ThreadingHTTPServer(("127.0.0.1", 0), _Proxy) as server:
        server.real, server.fault = moto_endpoint, None
        server.is_held, server.release = threading.Event(), threading.Event()
        threading.Thread(target=server.serve_forever, daemon=True).start()
        monkeypatch.setenv("AWS_ENDPOINT_URL", f"http://127.0.0.1:{server.server_port}")
        yield server
        server.release.set()
        server.shutdown()


def caller(url, key, *, fail_fast=True):
    app = make_app(
        locate_bundle(url, fail_fast=fail_fast), locate_keys(url, fail_fast=fail_fast), 0.01
    )

    def classify(message):
        event = http_event("/classify", {"message": message}, headers={"x-api-key": key})
        response, outcome = app.handle(event)
        classify.failures += outcome.counts["ReloadFailures"]
        return response["statusCode"], json.loads(response["body"]).get("Flag_word")

    classify.failures = 0
    return classify


@pytest.mark.parametrize("fault", FAULTS)
def test_at_the_start_there_is_no_answer_until_s3_is_back(url, key, proxy, fault):
    proxy.fault, classify = fault, caller(url, key)
    assert classify("glorp") == (503, None)
    proxy.fault = None
    assert eventually(lambda: (answer := classify("glorp"))[0] != 503 and answer) == (200, "glorp")


@pytest.mark.parametrize("fault", FAULTS)
def test_while_warm_the_last_bundle_answers_and_the_next_arrives_later(
    url, key, proxy, publisher, fault
):
    classify = caller(url, key)
    assert classify("glorp") == (200, "glorp")
    proxy.fault, answers = fault, set()
    eventually(lambda: answers.add(classify("glorp")) or classify.failures)
    assert answers == {(200, "glorp")}
    publisher.update(lambda live: with_word(live, "blarg"))
    proxy.fault = None
    eventually(lambda: classify("blarg") == (200, "blarg"))


def test_requests_are_answered_while_a_reload_is_still_waiting(url, key, proxy):
    classify = caller(url, key, fail_fast=False)
    assert classify("glorp") == (200, "glorp")
    proxy.fault = "hanging"
    eventually(lambda: classify("glorp") and proxy.is_held.is_set())
    assert {classify("glorp") for _ in range(50)} == {(200, "glorp")}
    # Had a request waited for the look, it would have seen the look time out.
    assert classify.failures == 0


def test_keys_that_cannot_be_read_for_minutes_admit_nobody(url, key, proxy):
    clock = Clock()
    keys = LiveKeys(locate_keys(url, fail_fast=True), 60, clock)
    assert keys.get().find(key)
    proxy.fault = "refusing"
    clock.now += 359
    assert keys.get().find(key)
    clock.now += 61
    with pytest.raises(StorageError):
        keys.get()


def test_keys_read_across_a_long_freeze_are_read_again(url, key):
    clock, location = Clock(), locate_keys(url)
    read = location.read

    def frozen_once():
        location.read = read
        clock.now += 1_000
        return read()

    location.read = frozen_once
    assert LiveKeys(location, 60, clock).get().find(key)
