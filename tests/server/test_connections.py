"""Callers that are slow, idle or too large, against a server of our own on loopback."""

import json
import socket
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from http.client import HTTPResponse

import pytest

from serving import serving

HEAD = b"POST /v1/check HTTP/1.1\r\nHost: 127.0.0.1\r\n"
SLOW = {"messages": [f"{n} " + "lovely weather for a walk today " * 500 for n in range(4)]}


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("server")) as running:
        yield running


def answer_on(connection):
    response = HTTPResponse(connection)
    response.begin()
    return response.status, response.read()


def opened(server, data):
    connection = socket.create_connection(server.address, timeout=60)
    connection.sendall(data)
    return connection


@pytest.mark.parametrize(
    "start",
    [
        b"Content-Length: 900000000\r\n\r\n",
        b"Content-Length: 900000000\r\nExpect: 100-continue\r\n\r\n",
        b"Transfer-Encoding: chunked\r\n\r\n50000\r\n" + b" " * 0x50000,
    ],
    ids=["declared", "asking first", "chunked"],
)
def test_a_large_body_is_refused_before_it_is_sent(server, start):
    with opened(server, HEAD + start) as connection:
        status, body = answer_on(connection)
        assert (status, json.loads(body)["error"]["code"]) == (413, "body_too_large")
        assert connection.recv(1) == b""


def test_headers_without_end_are_refused(server):
    with opened(server, HEAD + b"X-Long: " + b"a" * 70_000) as connection:
        assert answer_on(connection)[0] == 400


def test_idle_and_half_sent_connections_lock_nobody_out_and_are_closed(server):
    starts = b"", HEAD, HEAD + b"Content-Length: 99\r\n\r\n{"
    with ExitStack() as stack:
        held = [stack.enter_context(opened(server, start)) for start in starts * 200]
        assert server.call("/v1/check", {"message": "hello"})[0] == 200
        assert answer_on(held[2])[0] == 408
        assert [connection.recv(1) for connection in held[:3]] == [b""] * 3


def test_a_slow_request_holds_up_neither_health_nor_a_check(server):
    with ThreadPoolExecutor(1) as pool:
        slow = pool.submit(server.call, "/v1/check/batch", SLOW)
        answered = 0
        while not slow.done():
            assert (
                server.call("/health")[0] == server.call("/classify", {"message": "hi"})[0] == 200
            )
            answered += 1
    assert (slow.result()[0], answered > 10) == (200, True)


def test_sigterm_finishes_what_is_in_hand_and_says_not_ready(tmp_path):
    body = json.dumps(SLOW).encode()
    head = HEAD.replace(b"check", b"check/batch") + b"Content-Length: %d\r\n\r\n" % len(body)
    with serving(tmp_path, "--drain", "3") as server, opened(server, head + body[:9]) as half_sent:
        assert server.call("/ready")[1]["status"] == "ready"
        server.process.terminate()
        while server.call("/ready")[0] == 200:
            pass
        assert server.call("/health")[0] == server.call("/classify", {"message": "hi"})[0] == 200
        half_sent.sendall(body[9:])
        assert (answer_on(half_sent)[0], server.process.wait(60)) == (200, 0)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("--store", "{}/no folder/r.db"), "No such file or directory"),
        (("--store", "no-such-table"), "ResourceNotFoundException"),
        (("--workers", "0"), "--workers must be from 1"),
        (("--bundle", "{}/none"), "no bundle folder"),
    ],
)
def test_what_cannot_be_opened_stops_it_at_the_start(
    presend, tmp_path, moto_endpoint, arguments, cause
):
    done = presend("serve", "--port", "0", *(each.format(tmp_path) for each in arguments))
    assert (done.returncode, cause in done.stderr, "Serving" in done.stderr) == (1, True, False)
