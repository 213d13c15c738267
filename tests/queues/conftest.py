import os
import socket
import subprocess
import time
from contextlib import ExitStack
from pathlib import Path

import pika
import pytest

from stack.toolchain import unavailable

SERVER = Path("/usr/lib/rabbitmq/bin/rabbitmq-server")


@pytest.fixture(scope="session")
def broker(tmp_path_factory):
    """Debian's RabbitMQ, with its own data and port mapper, all on loopback. Gives its URL."""
    if not SERVER.exists():
        unavailable("needs RabbitMQ: apt-get install rabbitmq-server")
    home = tmp_path_factory.mktemp("rabbitmq")
    with ExitStack() as probes:
        sockets = [probes.enter_context(socket.create_server(("127.0.0.1", 0))) for _ in range(3)]
        port, peer_port, mapper_port = (str(each.getsockname()[1]) for each in sockets)
    (home / "plugins").write_text("[].")
    environment = os.environ | {
        "HOME": str(home),
        "ERL_EPMD_ADDRESS": "127.0.0.1",
        "ERL_EPMD_PORT": mapper_port,
        "RABBITMQ_NODENAME": "presend@localhost",
        "RABBITMQ_NODE_IP_ADDRESS": "127.0.0.1",
        "RABBITMQ_NODE_PORT": port,
        "RABBITMQ_DIST_PORT": peer_port,
        "RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS": "-kernel inet_dist_use_interface {127,0,0,1}",
        "RABBITMQ_MNESIA_BASE": str(home / "data"),
        "RABBITMQ_LOG_BASE": str(home),
        "RABBITMQ_ENABLED_PLUGINS_FILE": str(home / "plugins"),
    }
    url = f"amqp://127.0.0.1:{port}"
    with ExitStack() as running, (home / "output").open("w") as output:
        for command in (["epmd"], [SERVER]):
            process = subprocess.Popen(
                command, env=environment, cwd=home, stdout=output, stderr=output
            )
            running.callback(process.wait)
            running.callback(process.terminate)
        deadline = time.monotonic() + 120
        while True:
            try:
                pika.BlockingConnection(pika.URLParameters(url)).close()
                break
            except pika.exceptions.AMQPError:
                assert process.poll() is None, (home / "output").read_text()
                assert time.monotonic() < deadline, "RabbitMQ did not start"
                time.sleep(0.3)
        yield url
