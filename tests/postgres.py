"""Debian's PostgreSQL, with its own data, on loopback."""

import os
import shutil
import signal
import socket
import subprocess
import tempfile
import time
import uuid
from contextlib import contextmanager
from pathlib import Path

import psycopg

PASSWORD = "made-up-zebra-secret"
PROGRAMS = max(Path("/usr/lib/postgresql").glob("*/bin/postgres"), default=None)


class Postgres:
    def __init__(self, folder, *settings):
        self._folder, self._settings = folder, settings
        # It refuses to run as root.
        self._user = {"user": "nobody", "extra_groups": []} if os.geteuid() == 0 else {}
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        (folder / "password").write_text(PASSWORD)
        if self._user:
            shutil.chown(folder, "nobody")
        command = [PROGRAMS.with_name("initdb"), "data", "-U", "presend", "--pwfile=password"]
        # A language's own order of letters, which the store must not depend on.
        command += ["-A", "scram-sha-256", "-E", "UTF8", "--no-sync", "--locale=C.UTF-8"]
        command += ["--locale-provider=icu", "--icu-locale=en-US"]
        subprocess.run(command, cwd=folder, check=True, capture_output=True, **self._user)

    def url(self, database="postgres"):
        return f"postgresql://presend:{PASSWORD}@127.0.0.1:{self.port}/{database}"

    def new_database(self):
        name = f"reviews_{uuid.uuid4().hex}"
        with psycopg.connect(self.url(), autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name}")
        return self.url(name)

    def start(self):
        command = [PROGRAMS, "-D", "data", "-h", "127.0.0.1", "-p", str(self.port), "-k", ""]
        with (self._folder / "log").open("a") as log:
            self._process = subprocess.Popen(
                [*command, *self._settings], cwd=self._folder, stdout=log, stderr=log, **self._user
            )
        deadline = time.monotonic() + 60
        while True:
            try:
                return psycopg.connect(self.url()).close()
            except psycopg.OperationalError:
                assert self._process.poll() is None, (self._folder / "log").read_text()
                assert time.monotonic() < deadline, "PostgreSQL did not start"
                time.sleep(0.1)

    def stop(self):
        """At once, as in a crash."""
        self._process.send_signal(signal.SIGQUIT)
        self._process.wait()


@contextmanager
def running_postgres(*settings):
    with tempfile.TemporaryDirectory(prefix="presend-postgres-") as folder:
        server = Postgres(Path(folder), *settings)
        server.start()
        try:
            yield server
        finally:
            server.stop()
