"""What every store must do. Each test runs on SQLite, PostgreSQL and the table in moto."""

from dataclasses import replace

import pytest

from presend.errors import ConflictError
from presend.review.stores.interface import Record, RecordKey


@pytest.fixture
def record(clock):
    def make(name="a", owner="o", life=100, **more):
        return Record(RecordKey(owner, name), f"data 😀 {name}", int(clock.now + life), **more)

    return make


def test_a_write_needs_the_version_that_is_stored(store, record):
    first = record(lane="open", rank="1")
    assert store.get(first.key) is None
    store.put(first)
    second = replace(first, version=2, data="new", lane=None, rank=None)
    store.put(second)
    for stale in (first, second, replace(second, version=4), record("absent", version=2)):
        with pytest.raises(ConflictError):
            store.put(stale)
    assert store.get(first.key) == second
    assert store.page("open", "", 10) == []


def test_no_read_returns_an_expired_record_and_its_key_is_free(store, record, clock):
    short, long = record("a", life=10, lane="open", rank="1"), record("b", lane="open", rank="2")
    store.put(short)
    store.put(long)
    clock.now += 10
    assert store.get(short.key) is None
    assert store.get_many([short.key, long.key]) == {long.key: long}
    assert list(store.owned_by("o", "a")) == []
    assert store.page("open", "", 1) == [long]
    store.put(record("a"))
    assert store.get(short.key) == record("a")


def test_records_are_listed_by_owner_and_prefix_and_erased_by_owner(store, record):
    ours = [record(f"case/{number:03}") for number in range(120)]
    others = [record("text/1"), record("case/000", owner="other")]
    for each in (*reversed(ours), *others):
        store.put(each)
    assert list(store.owned_by("o", "case/")) == ours
    assert len(store.get_many([each.key for each in ours * 2])) == 120
    assert (store.erase("o"), store.erase("o")) == (121, 0)
    assert list(store.get_many([each.key for each in ours + others]).values()) == others[1:]


def test_a_lanes_index_gives_the_tags_of_what_has_not_expired(store, record, clock):
    for name, life, tags in (("a", 10, "x"), ("b", 99, "x y"), ("c", 99, None), ("d", 99, "z")):
        store.put(record(name, life=life, lane="open", rank=name, tags=tags))
    clock.now += 10
    assert store.index("open", "", 2) == [(("o", "b"), "b", "x y"), (("o", "c"), "c", None)]
    assert [each.rank for each in store.index("open", "c", 2)] == ["d"]


def test_names_and_ranks_sort_by_their_bytes(store, record):
    names = ["B", "a", "a-b", "a/c", "a0", "ab"]
    for name in reversed(names):
        store.put(record(f"x{name}", lane="open", rank=name))
    assert [each.key.name[1:] for each in store.owned_by("o", "x")] == names
    assert [each.rank for each in store.page("open", "", 9)] == names
