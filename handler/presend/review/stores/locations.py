"""From `--store` or `PRESEND_STORE` to a store."""

import re
from pathlib import Path

from presend.review.stores.interface import Store

_TABLE = re.compile(r"dynamodb://([\w.-]{3,255})|([\w-]{3,255})", re.ASCII)


def table_named(location: str) -> str | None:
    """A bare name is a table, unless there is such a file. A dot or a slash makes it a file."""
    found = _TABLE.fullmatch(location)
    return found[1] or found[2] if found and not Path(location).exists() else None


def open_store(location: str, *, fail_fast: bool = False) -> Store:
    if table := table_named(location):
        from presend.review.stores.dynamodb import DynamoStore

        return DynamoStore(table, fail_fast=fail_fast)
    from presend.review.stores.sqlite import SqliteStore

    return SqliteStore(Path(location).expanduser())
