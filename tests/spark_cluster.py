"""A real standalone Spark cluster of two workers, on loopback."""

import os
import signal
import socket
import subprocess
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from serving import eventually


def descendants(pid):
    lists = Path(f"/proc/{pid}/task").glob("*/children")
    children = []
    for each in lists:
        with suppress(OSError):
            children += map(int, each.read_text().split())
    return children + [each for child in children for each in descendants(child)]


def kill(process):
    """With its executor and Python workers, as if its machine were lost."""
    if process.poll() is None:
        for pid in [process.pid, *descendants(process.pid)]:
            with suppress(ProcessLookupError):
                os.kill(pid, signal.SIGKILL)
        process.wait()


@contextmanager
def standalone_cluster(folder):
    import pyspark

    home = Path(pyspark.__file__).parent
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    environment = os.environ | {
        "SPARK_HOME": str(home),
        "SPARK_LOCAL_IP": "127.0.0.1",
        "SPARK_LOCAL_DIRS": str(folder),
        "SPARK_DAEMON_JAVA_OPTS": "-Dspark.master.rest.enabled=false",
    }
    with ExitStack() as running:

        def start(name, role, *options):
            command = home / "bin/spark-class", f"org.apache.spark.deploy.{role.lower()}.{role}"
            with (folder / f"{name}.log").open("w") as log:
                words = [*command, "--host", "127.0.0.1", "--webui-port", "0", *options]
                process = subprocess.Popen(words, env=environment, stdout=log, stderr=log)
            running.callback(kill, process)
            return process

        url, log = f"spark://127.0.0.1:{port}", folder / "master.log"
        start("master", "Master", "--port", str(port))
        eventually(lambda: "ALIVE" in log.read_text(), 120)
        size = "--cores", "1", "--memory", "1g"
        workers = [start(name, "Worker", *size, "--work-dir", folder / name, url) for name in "ab"]
        eventually(lambda: log.read_text().count("Registering worker") == 2, 120)
        yield url, workers, log
