"""A pool of connections that outlasts a restart, gives up on a hang, and never repeats its URL."""

import logging
import socket
import threading
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from typing import Any

import psycopg
from psycopg.conninfo import conninfo_to_dict
from psycopg_pool import ConnectionPool, PoolTimeout

from presend.errors import SettingsError, StorageError

_Connection = psycopg.Connection[Any]

_MOST_CONNECTIONS = 6
# Seconds to wait for a connection, and for a statement.
_DEFAULT, _FAIL_FAST = (10.0, 60.0), (1.0, 2.0)
# The driver's own words can quote the URL, or a row. So a failure is only ever named from here.
_CAUSES = {
    "password authentication failed": "the user or the password is wrong",
    "no password supplied": "it needs a password",
    "pg_hba.conf": "its pg_hba.conf doesn't admit this client",
    'role "': "there is no such user, or it may not log in",
    "permission denied": "the user may not connect to this database",
    'database "': "there is no such database",
    "refused": "the connection was refused",
    "resolve": "its host name was not found",
    "no such file": "nothing listens on its socket, or a certificate is missing",
    "timeout": "it did not answer in time",
    "the database system is": "it is starting or stopping",
    "too many": "it has too many connections",
    "connection slots": "it has too many connections",
    "ssl": "TLS could not be set up",
}


class Connections:
    def __init__(
        self, url: str, prepare: Callable[[_Connection], None], *, fail_fast: bool
    ) -> None:
        """`prepare` is given the first connection."""
        logging.getLogger("psycopg").setLevel(logging.CRITICAL)
        try:
            given = conninfo_to_dict(url)
        except (psycopg.Error, ValueError):
            raise SettingsError(
                "the store's URL is not of the form postgresql://USER:PASSWORD@HOST/DATABASE. "
                "Percent-encode any @, /, ? or % in the password"
            ) from None
        defaults = {"connect_timeout": 3, "application_name": "presend"}
        self._options: dict[str, Any] = defaults | given | {"client_encoding": "utf8"}
        self._prepare, self._lock, self._opening = prepare, threading.Lock(), threading.Lock()
        self._pool: ConnectionPool[_Connection] | None = None
        self._wait, self._limit = _FAIL_FAST if fail_fast else _DEFAULT
        # Each running statement's socket, and when to give up on it.
        self._running: dict[int, float] = {}

    def run(self, query: str, values: Sequence[Any] | Mapping[str, Any]) -> list[Any]:
        """One statement, which must be safe to send twice."""
        try:
            pool, began = self._open(), time.monotonic()
            try:
                return self._run(pool, query, values)
            except psycopg.OperationalError as error:
                if isinstance(error, PoolTimeout) or time.monotonic() - began >= self._limit:
                    raise PoolTimeout from None
                # After a restart, every connection in the pool is dead.
                pool.drain()
                return self._run(pool, query, values)
        except psycopg.Error as error:
            raise StorageError(f"can't use the PostgreSQL store: {_cause(error)}") from None

    def close(self) -> None:
        if self._pool:
            self._pool.close()

    def _run(self, pool: ConnectionPool[_Connection], query: str, values: Any) -> list[Any]:
        with pool.connection() as connection, self._watched(connection):
            return connection.execute(query, values).fetchall()

    def _open(self) -> ConnectionPool[_Connection]:
        if self._pool is None:
            if not self._opening.acquire(timeout=self._wait):
                raise PoolTimeout
            try:
                self._pool = self._pool or self._new_pool()
            finally:
                self._opening.release()
        return self._pool

    def _new_pool(self) -> ConnectionPool[_Connection]:
        # Outside the pool, which would hide why a connection fails.
        with psycopg.connect(**self._options) as first:
            if first.info.parameter_status("server_encoding") not in ("UTF8", "SQL_ASCII"):
                raise StorageError("the PostgreSQL store's encoding must be UTF8")
            self._prepare(first)
        pool: ConnectionPool[_Connection] = ConnectionPool(
            kwargs=self._options | {"autocommit": True},
            configure=_configure,
            min_size=1,
            max_size=_MOST_CONNECTIONS,
            timeout=self._wait,
            # Its pauses double, so a long outage would be followed by as long a wait.
            reconnect_timeout=2,
            open=True,
        )
        threading.Thread(target=self._watch, args=(pool,), daemon=True).start()
        return pool

    @contextmanager
    def _watched(self, connection: _Connection) -> Iterator[None]:
        descriptor = connection.fileno()
        with self._lock:
            self._running[descriptor] = time.monotonic() + self._limit
        try:
            yield
        finally:
            with self._lock:
                self._running.pop(descriptor, None)

    def _watch(self, pool: ConnectionPool[_Connection]) -> None:
        """The driver has no time limit of its own, and a server that hangs enforces none."""
        while not pool.closed:
            time.sleep(0.25)
            with self._lock:
                for descriptor, deadline in self._running.items():
                    if time.monotonic() > deadline:
                        with suppress(OSError), socket.socket(fileno=socket.dup(descriptor)) as own:
                            own.shutdown(socket.SHUT_RDWR)


def _configure(connection: _Connection) -> None:
    # Every statement has its index, and a plan made while the table was small may be kept.
    connection.execute("SET enable_seqscan = off")


def _cause(error: psycopg.Error) -> str:
    if isinstance(error, PoolTimeout):
        return "it is down, or did not answer in time"
    if error.sqlstate:
        return f"it answered {type(error).__name__}"
    said = str(error).lower()
    return next(
        (cause for words, cause in _CAUSES.items() if words in said), "the connection failed"
    )
