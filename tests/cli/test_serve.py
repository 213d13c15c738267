import json
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from urllib.error import HTTPError
from urllib.request import Request, urlopen

import pytest


@pytest.fixture(scope="module")
def url():
    command = [sys.executable, "-m", "presend_cli", "serve", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as server:
        try:
            yield re.search(r"http://127\.0\.0\.1:\d+", server.stderr.readline().decode())[0]
        finally:
            server.terminate()


def call(url, body=None, **headers):
    try:
        with urlopen(Request(url, body, headers), timeout=30) as response:
            return response.status, json.load(response)
    except HTTPError as error:
        return error.code, json.load(error)


def test_callers_at_once_each_get_their_own_answer(url):
    messages = [f"message {number}" for number in range(40)]

    def echo(message):
        return call(url + "/classify", json.dumps({"message": message}).encode())[1]["Message"]

    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(echo, messages)) == messages


@pytest.mark.parametrize(
    ("body", "status", "code"),
    [(b'{"message": "\xff"}', 400, "invalid_encoding"), (b" " * 3_000_000, 413, "body_too_large")],
    ids=["bytes", "size"],
)
def test_bad_bodies_get_our_own_errors(url, body, status, code):
    answered, answer = call(url + "/v1/check", body)
    assert (answered, answer["error"]["code"]) == (status, code)


def test_a_request_under_another_hosts_name_is_refused(url):
    assert call(url + "/health")[0] == 200
    assert call(url + "/health", Host="pages.example")[0] == 403


def test_a_port_in_use_is_named(url, presend):
    failed = presend("serve", "--port", url.rpartition(":")[2])
    assert (failed.returncode, "can't listen" in failed.stderr) == (1, True)


def test_only_loopback_is_served_without_keys(presend, monkeypatch):
    monkeypatch.setattr(
        "presend.server.running.serve", lambda *_, **__: pytest.fail("it would listen")
    )
    failed = presend("serve", "--host", "0.0.0.0")
    assert (failed.returncode, "callers need keys" in failed.stderr) == (1, True)
