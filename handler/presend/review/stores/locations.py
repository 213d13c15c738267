"""From `--store` or `PRESEND_STORE` to a store. A URL may hold a password, so none is repeated."""

import re
from pathlib import Path

from presend.errors import SettingsError
from presend.review.stores.interface import Store

_TABLE = re.compile(r"dynamodb://([\w.-]{3,255})|([\w-]{3,255})", re.ASCII)
_POSTGRESQL = re.compile(r"\s*postgres(?:ql)?://", re.IGNORECASE)
# Another URL, a mistyped one, or libpq's keywords.
_CONNECTION_STRING = re.compile(r"://|^\s*postgres(ql)?:|^[^/\\]{2,}:.*@|\bpassword\s*=", re.I)


def table_named(location: str) -> str | None:
    """A bare name is a table, unless there is such a file. A dot or a slash makes it a file."""
    found = _TABLE.fullmatch(location)
    return found[1] or found[2] if found and not Path(location).exists() else None


def file_named(location: str) -> Path | None:
    if table_named(location) or _POSTGRESQL.match(location):
        return None
    if _CONNECTION_STRING.search(location):
        raise SettingsError(
            "the store must be an SQLite file, a DynamoDB table or a postgresql:// URL"
        )
    return Path(location).expanduser()


def open_store(location: str, *, fail_fast: bool = False) -> Store:
    if table := table_named(location):
        from presend.review.stores.dynamodb import DynamoStore

        return DynamoStore(table, fail_fast=fail_fast)
    if path := file_named(location):
        from presend.review.stores.sqlite import SqliteStore

        return SqliteStore(path)
    from presend.review.stores.postgresql import PostgresStore

    return PostgresStore(_POSTGRESQL.sub("postgresql://", location, 1).strip(), fail_fast=fail_fast)
