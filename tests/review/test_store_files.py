import sqlite3
import stat

import boto3
import pytest

from presend.errors import StorageError
from presend.review.stores.dynamodb import DynamoStore
from presend.review.stores.interface import Record, RecordKey
from presend.review.stores.locations import table_named
from presend.review.stores.sqlite import SqliteStore
from tables_from_template import make_table

KEY = RecordKey("o", "a")


def test_erased_and_expired_text_leaves_the_sqlite_file(tmp_path, clock):
    path = tmp_path / "reviews.db"
    store = SqliteStore(path, clock)
    store.put(Record(KEY, "zebra", int(clock.now + 10)))
    store.put(Record(RecordKey("other", "a"), "quokka", int(clock.now + 999)))
    assert b"zebra" in path.read_bytes()
    clock.now += 60
    store.erase("other")
    assert [file.name for file in tmp_path.iterdir()] == [path.name]
    assert not any(word in path.read_bytes() for word in (b"zebra", b"quokka"))
    assert stat.S_IMODE(path.stat().st_mode) == 0o600


@pytest.mark.parametrize(
    ("script", "cause"),
    [("PRAGMA user_version = 3", "format 3"), ("PRAGMA application_id = 0", "another program's")],
)
def test_a_newer_or_foreign_database_is_refused_untouched(tmp_path, script, cause):
    path = tmp_path / "reviews.db"
    SqliteStore(path).get(KEY)
    sqlite3.connect(path).executescript(script)
    before = path.read_bytes()
    with pytest.raises(StorageError, match=cause):
        SqliteStore(path).get(KEY)
    assert path.read_bytes() == before


def test_a_newer_item_is_refused(moto_endpoint):
    table = make_table()
    item = {"pk": {"S": "o"}, "sk": {"S": "a"}, "format": {"N": "3"}}
    boto3.client("dynamodb").put_item(TableName=table, Item=item)
    with pytest.raises(StorageError, match="format 3"):
        DynamoStore(table).get(KEY)


def test_a_busy_tables_leftovers_are_sent_again(moto_endpoint, clock):
    store = DynamoStore(make_table(), clock)
    store.put(Record(KEY, "text", int(clock.now + 10)))
    real = store._client.batch_write_item

    def busy_once(RequestItems):
        store._client.batch_write_item = real
        return {"UnprocessedItems": RequestItems}

    store._client.batch_write_item = busy_once
    assert (store.erase("o"), store.get(KEY)) == (1, None)


@pytest.mark.parametrize(
    ("location", "table"),
    [
        ("presend-Table-1", "presend-Table-1"),
        ("dynamodb://a.b", "a.b"),
        ("a.db", None),
        ("./abc", None),
    ],
)
def test_a_table_is_told_from_a_file(location, table):
    assert table_named(location) == table
