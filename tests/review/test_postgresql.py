import os
import signal
import socket
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import psycopg
import pytest

from postgres import PASSWORD
from presend.errors import StorageError
from presend.review.stores.interface import NEVER, Record, RecordKey
from presend.review.stores.postgresql import PostgresStore

KEY = RecordKey("o", "a")


@pytest.fixture
def url(postgres):
    return postgres.new_database()


@pytest.fixture
def opened(url, clock):
    with closing(PostgresStore(url, clock, fail_fast=True)) as store:
        yield store


@pytest.mark.parametrize(
    ("location", "cause"),
    [
        ("postgresql://presend:zebra@{at}/postgres", "the user or the password is wrong"),
        ("postgres://presend:{password}@{at}/typo", "there is no such database"),
        ("POSTGRESQL://presend:{password}@{closed}/postgres", "the connection was refused"),
        ("postgresql://{at}/postgres?user=presend&password=zebra", "password is wrong"),
        ("postgresql://presend:100%zebra@{at}/postgres", "Percent-encode"),
        ("postgresql://presend:a@{closed}/postgres?zebra=1", "Percent-encode"),
        ("postgresql://127.0.0.1:zebra/x@{at}/postgres", "PostgreSQL store"),
        ("postgresql+psycopg://presend:zebra@{at}/postgres", "or a postgresql:// URL"),
        ("postgresql:/presend:zebra@{at}/postgres", "or a postgresql:// URL"),
        ("host=127.0.0.1 password=zebra", "or a postgresql:// URL"),
    ],
)
@pytest.mark.parametrize("command", [("serve", "--port", "0"), ("export",), ("transparency",)])
def test_a_bad_address_stops_the_command_with_its_cause_and_no_password(
    postgres, presend, command, location, cause, caplog
):
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        places = {"at": f"127.0.0.1:{postgres.port}", "closed": "%s:%d" % unused.getsockname()}  # noqa: UP031
        done = presend(*command, "--store", location.format(password=PASSWORD, **places))
    assert (done.returncode, cause in done.stderr) == (1, True), done.stderr
    assert "zebra" not in done.stdout + done.stderr + caplog.text


def test_replicas_may_make_the_tables_at_once_and_a_newer_format_is_refused(url):
    def use(_):
        with closing(PostgresStore(url)) as store:
            return store.get(KEY)

    with ThreadPoolExecutor(6) as pool:
        assert list(pool.map(use, range(6))) == [None] * 6
    with psycopg.connect(url) as connection:
        connection.execute("UPDATE presend_format SET format = 3")
    with pytest.raises(StorageError, match="format 3"):
        use(0)


def test_a_sweep_deletes_expired_text(opened, url, clock):
    opened.put(Record(KEY, "zebra", int(clock.now + 10)))
    opened.put(Record(RecordKey("o", "b"), "kept", NEVER))
    clock.now += 61
    opened.index("any", "", 1)
    with psycopg.connect(url) as connection:
        assert connection.execute("SELECT data FROM presend_records").fetchall() == [("kept",)]


def test_a_write_whose_reply_is_lost_is_no_conflict(opened, monkeypatch):
    opened.get(KEY)
    run, calls = opened._connections._run, []

    def losing_every_other_reply(*arguments):
        calls.append(run(*arguments))
        if len(calls) % 2:
            raise psycopg.OperationalError("server closed the connection unexpectedly")
        return calls[-1]

    monkeypatch.setattr(opened._connections, "_run", losing_every_other_reply)
    for version in (1, 2):
        opened.put(Record(KEY, "text", NEVER, version))
    assert (opened.get(KEY).version, len(calls)) == (2, 6)


def test_a_server_that_hangs_is_given_up_on(opened, url):
    opened.get(KEY)
    with psycopg.connect(url) as connection:
        query = "SELECT pid FROM pg_stat_activity WHERE datname = current_database()"
        backends = connection.execute(query + " AND application_name = 'presend'").fetchall()
    try:
        for (backend,) in backends:
            os.kill(backend, signal.SIGSTOP)
        with pytest.raises(StorageError, match="did not answer in time"):
            opened.get(KEY)
    finally:
        for (backend,) in backends:
            os.kill(backend, signal.SIGCONT)
    assert opened.get(KEY) is None


def test_a_refused_row_is_not_quoted(opened, url):
    opened.get(KEY)
    with psycopg.connect(url) as connection:
        connection.execute("ALTER TABLE presend_records ADD CHECK (version = 0)")
    with pytest.raises(StorageError, match=r"it answered CheckViolation$"):
        opened.put(Record(KEY, "zebra", NEVER))
