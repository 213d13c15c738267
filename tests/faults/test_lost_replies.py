"""Writes that are stored but answered with an error, and cut downloads, through real boto3."""

import json
import threading
from http.client import HTTPConnection
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from unittest.mock import Mock

import pytest

from made_up import Clock, http_event, make_app
from presend.bundle.folder import Folder, starter_folder
from presend.bundle.locations import locate_bundle
from presend.errors import BundleError, StorageError
from presend.keys.locations import locate_keys
from presend.review.service import ReviewService
from presend.review.stores.dynamodb import DynamoStore
from presend.runtime.reloading import Reloader
from presend.runtime.s3 import S3Prefix
from serving import make_key
from tables_from_template import make_table


class _Proxy(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"

    def forward(self):
        server, body = self.server, self.rfile.read(int(self.headers.get("Content-Length", 0)))
        real = HTTPConnection(server.real)
        headers = {name: value for name, value in self.headers.items() if name != "Expect"}
        real.request(self.command, self.path, body, headers)
        answer = real.getresponse()
        status, data = answer.status, answer.read()
        is_write = self.command == "PUT" or "PutItem" in self.headers.get("X-Amz-Target", "")
        if is_write and server.loses(self.path, body):
            self.send_response(500)
            self.send_header("Content-Length", 0)
            return self.end_headers()
        self.send_response_only(status)
        for header in answer.getheaders():
            self.send_header(*header)
        self.end_headers()
        self.close_connection = True
        return self.wfile.write(server.cuts(data) if self.command == "GET" else data)

    do_GET = do_PUT = do_POST = forward

    def log_message(self, *_):
        pass


@pytest.fixture
def proxy(moto_endpoint, bucket, monkeypatch):
    with ThreadingHTTPServer(("127.0.0.1", 0), _Proxy) as server:
        server.real = moto_endpoint.removeprefix("http://")
        server.loses, server.cuts = lambda *_: False, lambda data: data
        threading.Thread(target=server.serve_forever, daemon=True).start()
        monkeypatch.setenv("AWS_ENDPOINT_URL", f"http://127.0.0.1:{server.server_port}")
        # botocore would pause for up to a second before each retry.
        monkeypatch.setattr("botocore.endpoint.time", Mock())
        yield server
        server.shutdown()


def each_first_reply(meanwhile=lambda path: None):
    seen = set()

    def loses(path, body):
        if (path, body) in seen:
            return False
        seen.add((path, body))
        meanwhile(path)
        return True

    loses.seen = seen
    return loses


@pytest.mark.parametrize("fault", ["the first reply", "every reply", "another writer in between"])
def test_a_key_is_printed_and_revoked_whatever_s3_answers(proxy, bucket, presend, fault):
    url, others = f"s3://{bucket}", []

    def another(_):
        loses, proxy.loses = proxy.loses, lambda *_: False
        others.append(make_key(url, f"other {len(others)}", "backend"))
        proxy.loses = loses

    proxy.loses = {
        "the first reply": each_first_reply(),
        "every reply": lambda *_: True,
        "another writer in between": each_first_reply(another),
    }[fault]
    created = presend("keys", "create", url, "--name", "chat")
    assert locate_keys(url).read().find(created.stdout.strip()).name == "chat"
    assert presend("keys", "revoke", url, "chat").returncode == 0
    assert len(locate_keys(url).read().keys) == len(others)


def test_each_change_to_a_bundle_happens_once(proxy, bucket, presend):
    url = f"s3://{bucket}"
    assert presend("words", "add", "zorb", "--bundle", url).returncode == 0
    first = locate_bundle(url).pointer()
    proxy.loses = each_first_reply()
    for command in (("words", "remove", "zorb", "--bundle", url), ("rollback", url)):
        assert presend(*command).returncode == 0
    assert (locate_bundle(url).pointer(), len(locate_bundle(url).word_history())) == (first, 3)


def test_a_word_change_that_was_stored_and_then_overtaken_is_not_made_again(proxy, bucket, presend):
    url = f"s3://{bucket}"
    presend("words", "add", "zorb", "--bundle", url)

    def another(path):
        if path.endswith("live.json"):
            proxy.loses = lambda *_: False
            locate_bundle(url).update(lambda live: live.changed({"policy.toml": b"format = 2"}))

    proxy.loses = each_first_reply(another)
    assert presend("words", "remove", "zorb", "--bundle", url).returncode == 0
    assert (len(locate_bundle(url).pointer().earlier), len(locate_bundle(url).word_history())) == (
        2,
        2,
    )


def test_nothing_is_lost_or_counted_twice_when_dynamodb_loses_every_first_reply(proxy):
    topic = Mock()
    reviews = ReviewService(DynamoStore(make_table(), fail_fast=True), topic)
    app, proxy.loses = make_app(Folder(starter_folder()), reviews=reviews), each_first_reply()

    def call(path, body=None):
        response, _ = app.handle(http_event(path, body))
        assert (response["statusCode"], "store_error" in response["body"]) == (200, False)
        return json.loads(response["body"])

    sent = {"message": "kys", "member_id": "m1", "recipient_id": "m2", "stage": "sent"}
    first, _ = (call("/v1/check", sent)["case_id"] for _ in range(2))
    decided = call(f"/console/api/cases/{first}/decision", {"status": "dismissed", "revision": 0})
    call("/console/api/ban", {"member_id": "m1"})
    assert (len(decided["decisions"]), call("/v1/members/m1")["points"]) == (1, 5)
    kinds = [each.args[0]["type"].removeprefix("member.") for each in topic.publish.call_args_list]
    assert kinds == ["warned", "restricted", "restriction_lifted", "restricted"]
    days = call("/console/api/counts")["days"]
    counted = [sum(day["counts"].get(name, 0) for day in days) for name in ("opened", "restricted")]
    assert (counted, len(proxy.loses.seen) > 30) == ([2, 2], True)


def test_a_download_goes_on_from_where_it_was_cut(proxy, bucket):
    objects, data, lengths = S3Prefix(f"s3://{bucket}"), bytes(range(256)) * 12_000, []
    objects.put("model", data)
    proxy.cuts = lambda body: lengths.append(len(body)) or body[:1_100_000]
    assert objects.get("model").data == data
    assert lengths == sorted(set(lengths), reverse=True)
    assert len(lengths) == 3
    proxy.cuts = lambda body: body[:10]
    with pytest.raises(StorageError, match="kept being cut"):
        objects.get("model")


def test_a_download_starts_again_if_its_object_is_replaced(proxy, bucket):
    objects = S3Prefix(f"s3://{bucket}")
    objects.put("model", b"a" * 900_000)

    def cuts(body):
        proxy.cuts = lambda whole: whole
        objects.put("model", b"b" * 900_000)
        return body[:600_000]

    proxy.cuts = cuts
    assert objects.get("model").data == b"b" * 900_000


@pytest.mark.parametrize(
    ("error", "times"), [(StorageError, [0, 2, 6, 14, 30, 62, 122]), (BundleError, [0, 60, 120])]
)
def test_a_reload_that_lost_its_connection_is_tried_again_soon(error, times):
    clock, tried = Clock(), []

    def reload():
        tried.append(clock.now)
        raise error

    reloader = Reloader(reload, 60, 0, clock)
    for clock.now in range(125):
        if reloader.start_if_due(has_nothing=False):
            reloader._thread.join()
    assert tried == times
