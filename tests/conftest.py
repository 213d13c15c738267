import gc
import os
import socket
import subprocess
import sys
import time
import uuid
from pathlib import Path

import boto3
import pytest

from postgres import PROGRAMS, running_postgres
from presend import Moderator
from presend.bundle.folder import Folder, starter_folder
from presend.bundle.loaded import Bundle
from presend_cli.main import main
from stack.toolchain import unavailable


def _free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def pytest_make_parametrize_id(val, argname):
    # An archive's bytes hold the time, and parallel workers must agree on every test's id.
    return argname if isinstance(val, bytes) else None


def pytest_configure():
    for name in list(os.environ):
        if name.startswith(
            ("PRESEND_", "AWS_PROFILE", "AWS_SAM", "AWS_SESSION", "AWS_ENDPOINT", "PG")
        ):
            del os.environ[name]
    # No test may reach a real account, a metadata service or a telemetry endpoint.
    os.environ.update(
        AWS_EC2_METADATA_DISABLED="true",
        AWS_ACCESS_KEY_ID="test",
        AWS_SECRET_ACCESS_KEY="test",
        AWS_DEFAULT_REGION="us-east-1",
        AWS_ENDPOINT_URL=f"http://127.0.0.1:{_free_port()}",
        SAM_CLI_TELEMETRY="0",
        HF_HUB_DISABLE_TELEMETRY="1",
        ORT_DISABLE_TELEMETRY="1",
    )


def pytest_collection_finish():
    # Every full collection would otherwise walk torch, Spark and all else that the tests import.
    gc.freeze()


@pytest.fixture(scope="session")
def moto_endpoint():
    url = os.environ["AWS_ENDPOINT_URL"]
    port = url.rpartition(":")[2]
    script = Path(__file__).with_name("moto_server.py")
    command = [sys.executable, "-P", script, "-H", "127.0.0.1", "-p", port]
    server = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    try:
        deadline = time.monotonic() + 60
        while True:
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", int(port))) == 0:
                    break
            assert server.poll() is None, "moto exited"
            assert time.monotonic() < deadline, "moto did not start"
            time.sleep(0.1)
        yield url
    finally:
        server.terminate()
        server.wait()


@pytest.fixture(scope="session")
def postgres():
    if PROGRAMS is None:
        unavailable("needs PostgreSQL: apt-get install postgresql")
    with running_postgres("-c", "fsync=off") as server:
        yield server


@pytest.fixture(scope="session")
def s3(moto_endpoint):
    return boto3.client("s3")


@pytest.fixture
def bucket(s3):
    name = f"presend-{uuid.uuid4().hex[:12]}"
    s3.create_bucket(Bucket=name)
    return name


@pytest.fixture(scope="session")
def starter():
    return Folder(starter_folder()).current()


@pytest.fixture(scope="session")
def starter_bundle(starter):
    return Bundle(starter)


@pytest.fixture(scope="session")
def moderator(starter_bundle):
    return Moderator(starter_bundle)


@pytest.fixture
def presend(capsys):
    """Runs the command in this process, and gives back its status and what it printed."""

    def run(*arguments):
        capsys.readouterr()
        status = main([str(argument) for argument in arguments])
        return subprocess.CompletedProcess(arguments, status, *capsys.readouterr())

    return run
