"""Several workers and replicas on PostgreSQL, with something stopped while messages arrive."""

import itertools
import os
import signal
import socket
import subprocess
import sys
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, contextmanager
from http.client import HTTPException
from pathlib import Path
from urllib.request import Request, urlopen

import pytest
from prometheus_client.parser import text_string_to_metric_families

from compatibility.calling import drain, make_topic
from postgres import PASSWORD
from presend.review.stores.locations import open_store
from presend.review.transparency import transparency_rows
from serving import eventually, make_key, serving

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="finds workers through /proc")


class Backend:
    """Sends two strikes for each member in turn, and retries as docs/apps.md says to."""

    def __init__(self, *servers):
        self.servers, self.failures, self.members = list(servers), Counter(), []
        self._numbers, self._stopping = itertools.count(), threading.Event()

    @contextmanager
    def sending(self):
        with ThreadPoolExecutor(4) as pool:
            senders = [pool.submit(self._send_until_stopped) for _ in range(4)]
            try:
                self.wait_for_more()
                yield
                self.wait_for_more()
            finally:
                self._stopping.set()
            for sender in senders:
                sender.result()

    def wait_for_more(self):
        wanted = len(self.members) + 10
        eventually(lambda: len(self.members) >= wanted, 90)

    def _send_until_stopped(self):
        while not self._stopping.is_set():
            number = next(self._numbers)
            for message_id in (0, 1):
                body = {"message": "kys", "member_id": f"m{number}", "message_id": message_id}
                eventually(lambda b=body, n=number: self._try(b | {"stage": "sent"}, n), 90)
            self.members.append(f"m{number}")
            time.sleep(0.1)

    def _try(self, body, number):
        servers = self.servers
        try:
            status, answer = servers[(number + body["message_id"]) % len(servers)].call(
                "/v1/check", body
            )
        except (OSError, HTTPException):
            self.failures["connection"] += 1
            return False
        assert (status, answer["action"]) == (200, "block")
        self.failures["store"] += "store_error" in answer
        return "store_error" not in answer

    def assert_each_counted_once(self, url):
        found = [self.servers[0].call(f"/v1/members?member_id={name}")[1] for name in self.members]
        assert {(member["status"], member["points"]) for member in found} == {("restricted", 10)}
        with closing(open_store(url)) as store:
            totals = {
                row[1]: row[4] for row in transparency_rows(store, None, None, None) if not row[2]
            }
        assert (totals["cases"], totals["restrictions"]) == (2 * len(found), len(found))


def workers_of(server):
    children = Path(f"/proc/{server.process.pid}/task/{server.process.pid}/children").read_text()
    commands = {int(pid): Path(f"/proc/{pid}/cmdline").read_text() for pid in children.split()}
    return {pid for pid, command in commands.items() if "spawn_main" in command}


def test_a_rolling_restart_fails_no_request_and_sends_each_event_once(
    tmp_path, postgres, moto_endpoint
):
    url, (topic, queue) = postgres.new_database(), make_topic()
    with ExitStack() as stack:

        def start(workers):
            options = "--store", url, "--workers", workers, "--drain", "2"
            return stack.enter_context(serving(tmp_path, *options, PRESEND_TOPIC=topic))

        backend = Backend(start(2), start(1))
        with backend.sending():
            for old in backend.servers:
                backend.servers = [*backend.servers, start(1)]
                old.process.terminate()
                # As a load balancer does, it goes on sending until the replica says to stop.
                eventually(lambda old=old: old.call("/ready")[0] == 503)
                backend.servers = backend.servers[1:]
                assert old.process.wait(60) == 0
        assert +backend.failures == {}
        backend.assert_each_counted_once(url)
    events = Counter(
        notice["Message"].split('"type"')[1].split('"at"')[0] for notice in drain(queue)
    )
    assert list(events.values()) == [len(backend.members)] * 2


def test_a_killed_worker_is_replaced_and_its_counts_stay(tmp_path, postgres):
    url = postgres.new_database()
    with serving(tmp_path, "--store", url, "--workers", "2") as server:
        backend, before = Backend(server), workers_of(server)
        with backend.sending():
            for worker in before:
                os.kill(worker, signal.SIGKILL)
                backend.wait_for_more()
        assert (
            len(eventually(lambda: len(workers_of(server) - before) == 2 and workers_of(server)))
            == 2
        )
        backend.assert_each_counted_once(url)
        assert checked(server) >= 2 * len(backend.members)

        server.process.kill()
        eventually(lambda: socket.socket().connect_ex(server.address))


def test_checks_go_on_while_postgresql_restarts_and_recording_comes_back(tmp_path, postgres):
    url = postgres.new_database()
    with serving(tmp_path, "--store", url, "--workers", "2") as server:
        backend = Backend(server)
        with backend.sending():
            postgres.stop()
            try:
                eventually(lambda: backend.failures["store"] > 8)
                assert server.call("/ready")[0] == 200
            finally:
                postgres.start()
        assert backend.failures["connection"] == 0
        backend.assert_each_counted_once(url)
        assert ("store failed" in server.log.read_text(), PASSWORD in server.log.read_text()) == (
            True,
            False,
        )


def checked(server, key=""):
    request = Request(f"{server.url}/metrics", headers={"Authorization": f"Bearer {key}"})
    with urlopen(request, timeout=30) as answer:
        families = list(text_string_to_metric_families(answer.read().decode()))
    samples = [sample for family in families for sample in family.samples]
    assert "zebra" not in str(samples)
    return sum(sample.value for sample in samples if sample.name == "presend_messages_total")


@pytest.mark.parametrize("workers", [1, 2])
def test_metrics_need_a_key_and_add_up_every_workers_checks(tmp_path, workers):
    key = make_key(tmp_path / "keys.json", "prometheus", "backend")
    with serving(tmp_path, "--workers", workers, "--keys", tmp_path / "keys.json") as server:
        with ThreadPoolExecutor(8) as pool:
            list(
                pool.map(
                    lambda n: server.call("/classify", {"message": f"zebra {n}"}, key), range(60)
                )
            )
        server.call("/zebra", key=key)
        assert (server.call("/metrics")[0], server.call("/ready")[0]) == (401, 200)
        assert {checked(server, key) for _ in range(6)} == {60}


def test_workers_that_cannot_load_the_bundle_stop_the_server(tmp_path):
    command = [sys.executable, "-m", "presend_cli", "serve", "--port", "0", "--workers", "2"]
    done = subprocess.run(
        [*command, "--bundle", tmp_path / "none"], capture_output=True, timeout=90
    )
    assert (done.returncode, b"no bundle folder" in done.stderr) == (1, True)
    assert b"Traceback" not in done.stderr
