"""Records in one SQLite file."""

import math
import sqlite3
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from presend.errors import ConflictError, StorageError
from presend.review.stores.interface import STORE_FORMAT, Listed, Record, RecordKey, require_format

_APPLICATION_ID = int.from_bytes(b"psnd")
_SCHEMA = f"""
BEGIN IMMEDIATE;
CREATE TABLE IF NOT EXISTS records (
    owner TEXT, name TEXT, data TEXT NOT NULL, expires_at INTEGER NOT NULL,
    version INTEGER NOT NULL, lane TEXT, rank TEXT, tags TEXT, PRIMARY KEY (owner, name));
CREATE INDEX IF NOT EXISTS by_lane ON records (lane, rank) WHERE lane IS NOT NULL;
CREATE INDEX IF NOT EXISTS by_expiry ON records (expires_at);
CREATE TABLE IF NOT EXISTS counters (
    owner TEXT, name TEXT, counter TEXT, amount INTEGER NOT NULL, expires_at INTEGER NOT NULL,
    PRIMARY KEY (owner, name, counter));
PRAGMA application_id = {_APPLICATION_ID};
PRAGMA user_version = {STORE_FORMAT};
COMMIT;
"""
_IN_LANE = "lane = ? AND rank > ? ORDER BY rank LIMIT ?"
_PURGE_SECONDS = 60
_BUSY_SECONDS = 2


class SqliteStore:
    def __init__(self, path: Path, clock: Callable[[], float] = time.time) -> None:
        self._path, self._clock = path, clock
        self._lock = threading.Lock()
        self._connection: sqlite3.Connection | None = None
        self._purged_at = -math.inf

    def get(self, key: RecordKey) -> Record | None:
        return next(iter(self._select("owner = ? AND name = ?", *key)), None)

    def get_many(self, keys: Sequence[RecordKey]) -> dict[RecordKey, Record]:
        return {key: record for key in keys if (record := self.get(key))}

    def put(self, record: Record) -> None:
        place = record.lane, record.rank, record.tags
        values = record.data, record.expires_at, record.version, *place
        with self._transaction() as database:
            if record.version == 1:
                expired = "DELETE FROM records WHERE owner = ? AND name = ? AND expires_at <= ?"
                database.execute(expired, (*record.key, self._clock()))
                insert = "INSERT OR IGNORE INTO records VALUES (?, ?, ?, ?, ?, ?, ?, ?)"
                done = database.execute(insert, (*record.key, *values))
            else:
                done = database.execute(
                    "UPDATE records SET data = ?, expires_at = ?, version = ?, lane = ?, rank = ?, "
                    "tags = ? WHERE owner = ? AND name = ? AND version = ?",
                    (*values, *record.key, record.version - 1),
                )
        if not done.rowcount:
            raise ConflictError("someone else changed the record at the same time")

    def owned_by(self, owner: str, prefix: str) -> Iterator[Record]:
        condition = "owner = ? AND name >= ? AND name < ? ORDER BY name"
        return iter(self._select(condition, owner, prefix, prefix + "\uffff"))

    def page(self, lane: str, after: str, limit: int) -> list[Record]:
        return self._select(_IN_LANE, lane, after, limit)

    def index(self, lane: str, after: str, limit: int) -> list[Listed]:
        rows = self._rows("owner, name, rank, tags", _IN_LANE, lane, after, limit)
        return [Listed(RecordKey(owner, name), rank, tags) for owner, name, rank, tags in rows]

    def counters(self, owner: str, first_name: str) -> dict[str, dict[str, int]]:
        query = "SELECT name, counter, amount FROM counters WHERE owner = ? AND name >= ?"
        found: dict[str, dict[str, int]] = {}
        with self._transaction() as database:
            for name, counter, amount in database.execute(query, (owner, first_name)):
                found.setdefault(name, {})[counter] = amount
        return found

    def erase(self, owner: str) -> int:
        with self._transaction() as database:
            return database.execute("DELETE FROM records WHERE owner = ?", (owner,)).rowcount

    def close(self) -> None:
        with self._lock:
            if self._connection:
                self._connection.close()
            self._connection = None

    def _select(self, condition: str, *values: Any) -> list[Record]:
        rows = self._rows("*", condition, *values)
        return [Record(RecordKey(owner, name), *rest) for owner, name, *rest in rows]

    def _rows(self, columns: str, condition: str, *values: Any) -> list[Any]:
        # The plus keeps SQLite from choosing the index on expiry.
        query = f"SELECT {columns} FROM records WHERE +expires_at > ? AND {condition}"
        with self._transaction() as database:
            return database.execute(query, (self._clock(), *values)).fetchall()

    @contextmanager
    def _transaction(self) -> Iterator[sqlite3.Connection]:
        with self._lock:
            try:
                database = self._connection = self._connection or self._connect()
                self._purge(database)
                with database:
                    yield database
            except (sqlite3.Error, OSError) as error:
                cause = error.strerror if isinstance(error, OSError) else error
                raise StorageError(f"can't use the review store {self._path}: {cause}") from None

    def _connect(self) -> sqlite3.Connection:
        if not self._path.exists():
            self._path.touch(0o600)
        database = sqlite3.connect(
            self._path, _BUSY_SECONDS, isolation_level="IMMEDIATE", check_same_thread=False
        )
        # By default, damaged text fails the whole query, with an error that quotes it.
        database.text_factory = lambda data: data.decode(errors="replace")
        # Otherwise deleted text stays in the file until its page is reused.
        database.execute("PRAGMA secure_delete = ON")
        if not database.execute("SELECT 1 FROM sqlite_master").fetchone():
            database.executescript(_SCHEMA)
        if database.execute("PRAGMA application_id").fetchone()[0] != _APPLICATION_ID:
            raise StorageError(f"{self._path} is another program's database")
        require_format(_format_of(database), str(self._path))
        if _format_of(database) == 1:
            _migrate(database)
        return database

    def _purge(self, database: sqlite3.Connection) -> None:
        now = self._clock()
        if now - self._purged_at >= _PURGE_SECONDS:
            self._purged_at = now
            with database:
                for table in ("records", "counters"):
                    database.execute(f"DELETE FROM {table} WHERE expires_at <= ?", (now,))


def _format_of(database: sqlite3.Connection) -> int:
    return int(database.execute("PRAGMA user_version").fetchone()[0])


def _migrate(database: sqlite3.Connection) -> None:
    with database:
        database.execute("BEGIN IMMEDIATE")
        # Another process may have come first.
        if _format_of(database) == 1:
            database.execute("ALTER TABLE records ADD COLUMN tags TEXT")
            database.execute("PRAGMA user_version = 2")
