"""Run the built function under AWS's Runtime Interface Emulator, without a container."""

import json
import os
import signal
import socket
import subprocess
import time
import urllib.request
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from stack.toolchain import require_lambda_platform, tool

LOOPBACK = "127.0.0.1"
# A proxy set in the environment must not be handed loopback requests.
OPENER = urllib.request.build_opener(urllib.request.ProxyHandler({}))


@dataclass(frozen=True)
class Function:
    url: str
    log_file: Path

    def send(self, event: Mapping[str, Any]) -> Any:
        with OPENER.open(self.url, json.dumps(event).encode(), timeout=60) as response:
            return json.load(response)

    def invoke(self, event: Mapping[str, Any]) -> tuple[int, Any]:
        """Return the HTTP status and the parsed body that the gateway would pass on."""
        answer = self.send(event)
        assert "statusCode" in answer, f"the function crashed: {answer}\n{self.logs()}"
        return answer["statusCode"], json.loads(answer["body"])

    def logs(self) -> str:
        return self.log_file.read_text()


@contextmanager
def emulate(
    build: Path, handler: str, environment: Mapping[str, str], log_file: Path
) -> Iterator[Function]:
    """The function sees `environment` and nothing of this process's own."""
    require_lambda_platform()
    port, runtime_port = _free_ports()
    command = [
        tool("sam/lib/*/site-packages/samcli/local/rapid/aws-lambda-rie-x86_64"),
        # Left to its defaults, the emulator listens on every interface.
        *("--runtime-interface-emulator-address", f"{LOOPBACK}:{port}"),
        *("--runtime-api-address", f"{LOOPBACK}:{runtime_port}"),
        # -B because Lambda's folder is read-only.
        *(tool("runtime/bin/python"), "-B", "-u", "-m", "awslambdaric", handler),
    ]
    with log_file.open("w") as log:
        process = subprocess.Popen(command, cwd=build, env=environment, stdout=log, stderr=log)
    try:
        _wait_for(port, process, log_file)
        url = f"http://{LOOPBACK}:{port}/2015-03-31/functions/function/invocations"
        yield Function(url, log_file)
    finally:
        _stop(process)


def _free_ports() -> tuple[int, int]:
    with socket.socket() as first, socket.socket() as second:
        first.bind((LOOPBACK, 0))
        second.bind((LOOPBACK, 0))
        return first.getsockname()[1], second.getsockname()[1]


def _wait_for(port: int, process: subprocess.Popen[bytes], log_file: Path) -> None:
    deadline = time.monotonic() + 30
    while process.poll() is None and time.monotonic() < deadline:
        with suppress(OSError), socket.create_connection((LOOPBACK, port), timeout=1):
            return
        time.sleep(0.05)
    raise AssertionError(f"the emulator did not start:\n{log_file.read_text()}")


def _stop(process: subprocess.Popen[bytes]) -> None:
    # The emulator puts the runtime in a process group of its own, and leaves it running.
    threads = Path(f"/proc/{process.pid}/task").glob("*/children")
    children = [int(pid) for thread in threads for pid in thread.read_text().split()]
    process.kill()
    process.wait()
    for pid in children:
        with suppress(ProcessLookupError):
            os.kill(pid, signal.SIGKILL)
