"""`presend serve` in a process of its own, on loopback."""

import json
import os
import re
import subprocess
import sys
import time
import uuid
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from urllib.error import HTTPError
from urllib.request import ProxyHandler, Request, build_opener

from presend.keys.locations import locate_keys
from presend.keys.ring import new_secret

_OPENER = build_opener(ProxyHandler({}))


@dataclass(frozen=True)
class Server:
    url: str
    log: Path
    process: subprocess.Popen

    @property
    def address(self):
        return "127.0.0.1", int(self.url.rpartition(":")[2])

    def call(self, path, body=None, key=None, method=None, headers=None):
        data = body if isinstance(body, bytes | None) else json.dumps(body).encode()
        headers = (headers or {}) | ({"Authorization": f"Bearer {key}"} if key else {})
        try:
            with _OPENER.open(
                Request(self.url + path, data, headers, method=method), timeout=60
            ) as answer:
                return answer.status, json.load(answer)
        except HTTPError as error:
            return error.code, json.load(error)


@contextmanager
def serving(folder, *arguments, command="serve", **environment):
    log = folder / f"server-{uuid.uuid4().hex[:6]}.log"
    no_wait = ["--drain", "0"] if command == "serve" else []
    words = [
        sys.executable,
        "-u",
        "-m",
        "presend_cli",
        command,
        "--port",
        "0",
        *no_wait,
        *map(str, arguments),
    ]
    with log.open("w") as stream:
        process = subprocess.Popen(
            words, stdout=stream, stderr=stream, env=os.environ | environment
        )
    try:
        deadline = time.monotonic() + 90
        while not (found := re.search(r"(http://127\.0\.0\.1:\d+)\D", log.read_text())):
            assert process.poll() is None, log.read_text()
            assert time.monotonic() < deadline, "the server did not start"
            time.sleep(0.05)
        yield Server(found[1], log, process)
    finally:
        process.terminate()
        process.wait()


def make_key(location, name, role):
    secret = new_secret()
    locate_keys(str(location)).update(lambda ring: ring.adding(name, role, secret))
    return secret


def eventually(holds, seconds=30):
    deadline = time.monotonic() + seconds
    while not (value := holds()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.05)
    return value
