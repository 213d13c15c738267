"""Records in two tables of a PostgreSQL database, which are made when it is first used."""

import math
import time
import uuid
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import psycopg

from presend.errors import ConflictError
from presend.review.stores.interface import STORE_FORMAT, Listed, Record, RecordKey, require_format
from presend.review.stores.postgresql_connections import Connections

# Keys must sort by their bytes, whatever the database's language.
_SCHEMA = f"""
CREATE TABLE presend_records (
    owner text COLLATE "C", name text COLLATE "C", data text NOT NULL, expires_at bigint NOT NULL,
    version integer NOT NULL, lane text COLLATE "C", rank text COLLATE "C", tags text,
    write_id uuid, PRIMARY KEY (owner, name));
CREATE INDEX presend_by_lane ON presend_records (lane, rank) WHERE lane IS NOT NULL;
CREATE INDEX presend_by_expiry ON presend_records (expires_at);
CREATE TABLE presend_counters (
    owner text COLLATE "C", name text COLLATE "C", counter text, amount bigint NOT NULL,
    expires_at bigint NOT NULL, PRIMARY KEY (owner, name, counter));
CREATE TABLE presend_format AS SELECT {STORE_FORMAT} AS format;
"""
_SCHEMA_LOCK = int.from_bytes(b"psnd")
_COLUMNS = "owner, name, data, expires_at, version, lane, rank, tags"
_CHANGED = (
    "data = %(data)s, expires_at = %(expires_at)s, version = %(version)s, lane = %(lane)s, "
    "rank = %(rank)s, tags = %(tags)s, write_id = %(write_id)s"
)
# The write's own id lets it be sent again after a lost reply.
_INSERT = f"""
INSERT INTO presend_records AS old ({_COLUMNS}, write_id)
VALUES (%(owner)s, %(name)s, %(data)s, %(expires_at)s, 1,
    %(lane)s, %(rank)s, %(tags)s, %(write_id)s)
ON CONFLICT (owner, name) DO UPDATE SET {_CHANGED}
WHERE old.expires_at <= %(now)s OR old.write_id = %(write_id)s RETURNING 1
"""
_UPDATE = f"""
UPDATE presend_records SET {_CHANGED} WHERE owner = %(owner)s AND name = %(name)s
AND (version = %(version)s - 1 OR write_id = %(write_id)s) RETURNING 1
"""
_PURGE = """
DELETE FROM presend_records WHERE ctid = ANY(ARRAY(
    SELECT ctid FROM presend_records WHERE expires_at <= %s LIMIT %s FOR UPDATE SKIP LOCKED))
RETURNING 1
"""
_IN_LANE = "lane = %s AND rank > %s ORDER BY rank LIMIT %s"
_PURGE_SECONDS, _PURGED_AT_ONCE = 60, 5_000


class PostgresStore:
    def __init__(
        self, url: str, clock: Callable[[], float] = time.time, *, fail_fast: bool = False
    ) -> None:
        self._connections, self._clock = Connections(url, _prepare, fail_fast=fail_fast), clock
        self._purged_at = -math.inf

    def get(self, key: RecordKey) -> Record | None:
        return next(iter(self._select("owner = %s AND name = %s", *key)), None)

    def get_many(self, keys: Sequence[RecordKey]) -> dict[RecordKey, Record]:
        condition = "(owner, name) IN (SELECT * FROM unnest(%s::text[], %s::text[]))"
        found = self._select(condition, [k.owner for k in keys], [k.name for k in keys])
        return {record.key: record for record in found}

    def put(self, record: Record) -> None:
        values = {name: getattr(record, name) for name in _COLUMNS.split(", ")[2:]}
        values |= record.key._asdict() | {"write_id": uuid.uuid4(), "now": int(self._clock())}
        if not self._connections.run(_INSERT if record.version == 1 else _UPDATE, values):
            raise ConflictError("someone else changed the record at the same time")

    def owned_by(self, owner: str, prefix: str) -> Iterator[Record]:
        condition = "owner = %s AND name >= %s AND name < %s ORDER BY name"
        return iter(self._select(condition, owner, prefix, prefix + "\uffff"))

    def page(self, lane: str, after: str, limit: int) -> list[Record]:
        return self._select(_IN_LANE, lane, after, limit)

    def index(self, lane: str, after: str, limit: int) -> list[Listed]:
        # Sweeps come this way, and checks don't.
        self._purge()
        rows = self._rows("owner, name, rank, tags", _IN_LANE, lane, after, limit)
        return [Listed(RecordKey(owner, name), rank, tags) for owner, name, rank, tags in rows]

    def counters(self, owner: str, first_name: str) -> dict[str, dict[str, int]]:
        query = "SELECT name, counter, amount FROM presend_counters WHERE owner = %s AND name >= %s"
        found: dict[str, dict[str, int]] = {}
        for name, counter, amount in self._connections.run(query, (owner, first_name)):
            found.setdefault(name, {})[counter] = amount
        return found

    def erase(self, owner: str) -> int:
        query = "DELETE FROM presend_records WHERE owner = %s RETURNING 1"
        return len(self._connections.run(query, (owner,)))

    def close(self) -> None:
        self._connections.close()

    def _select(self, condition: str, *values: Any) -> list[Record]:
        rows = self._rows(_COLUMNS, condition, *values)
        return [Record(RecordKey(owner, name), *rest) for owner, name, *rest in rows]

    def _rows(self, columns: str, condition: str, *values: Any) -> list[Any]:
        # The sum keeps PostgreSQL from choosing the index on expiry.
        query = f"SELECT {columns} FROM presend_records WHERE expires_at + 0 > %s AND {condition}"
        return self._connections.run(query, (int(self._clock()), *values))

    def _purge(self) -> None:
        if (now := self._clock()) - self._purged_at >= _PURGE_SECONDS:
            self._purged_at = now
            if len(self._connections.run(_PURGE, (int(now), _PURGED_AT_ONCE))) == _PURGED_AT_ONCE:
                self._purged_at = -math.inf


def _prepare(connection: psycopg.Connection[Any]) -> None:
    with connection.transaction():
        # Replicas start together.
        connection.execute("SELECT pg_advisory_xact_lock(%s)", (_SCHEMA_LOCK,))
        if connection.execute("SELECT to_regclass('presend_format')").fetchall() == [(None,)]:
            connection.execute(_SCHEMA)
        (found,) = connection.execute("SELECT max(format) FROM presend_format").fetchall()[0]
    require_format(found or 0, "the PostgreSQL store")
