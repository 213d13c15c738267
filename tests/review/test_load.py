"""Many at once, and many in all."""

from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest

from presend.errors import StaleRevisionError
from presend.review.cases import Case, case_id, owner_of
from presend.review.decisions import Ruling, decide
from presend.review.history import read_history
from presend.review.intake import record_flagged
from presend.review.replay import replay
from presend.review.service import ReviewService
from presend.review.stores.dynamodb import DynamoStore
from presend.review.stores.interface import Record, RecordKey


def test_200_concurrent_strikes_count_as_exactly_200(store, clock, moderator, starter_bundle):
    reviews, policy = ReviewService(store, clock=clock), starter_bundle.policy
    result, start = moderator.check("you shit"), Barrier(200)

    def strike(number):
        start.wait()
        # Every tenth is then retried.
        for _ in range(2 if number % 10 == 0 else 1):
            record_flagged(reviews, result, policy, "m1", str(number))

    with ThreadPoolExecutor(200) as pool:
        list(pool.map(strike, range(200)))
    history = read_history(reviews.repository, owner_of("m1"))
    assert len(replay(history.entries, clock.now).strikes) == 200
    assert sum(entry.kind == "restricted" for entry in history.entries) == 1
    assert reviews.ledger.standing("m1").status(clock.now) == "restricted"


def test_a_decision_between_anothers_read_and_write_wins(store, clock, moderator, starter_bundle):
    reviews, policy = ReviewService(store, clock=clock), starter_bundle.policy
    case = record_flagged(reviews, moderator.check("you shit"), policy, "m1", "a")
    put = store.put

    def overtaken(record):
        if record.key.name.startswith("case/"):
            store.put = put
            decide(reviews, case.id, 0, Ruling("confirmed", "ana"), policy.strikes)
        put(record)

    store.put = overtaken
    with pytest.raises(StaleRevisionError, match="ana has already confirmed"):
        decide(reviews, case.id, 0, Ruling("dismissed", "ben"), policy.strikes)
    assert [decision.moderator for decision in reviews.repository.case(case.id).decisions] == [
        "ana"
    ]


def test_the_queue_pages_past_10000_cases_without_a_scan(store, clock):
    cases = [
        Case(id=case_id(owner_of(str(n))), kind="pattern", created_at=clock.now - n % 7)
        for n in range(10_050)
    ]
    records = [
        Record(
            RecordKey(c.owner, "case/x"),
            c.model_dump_json(),
            int(clock.now + 99),
            1,
            c.lane,
            c.rank,
        )
        for c in cases
    ]
    calls = (
        fill_table(store, records) if isinstance(store, DynamoStore) else fill_file(store, records)
    )
    pages = list(ReviewService(store, clock=clock).repository.pages("open", 2_500))
    assert [len(page) for page in pages] == [2_500] * 4 + [50]
    assert [case for page in pages for case in page] == sorted(
        cases, key=lambda c: (c.created_at, c.id)
    )
    assert set(calls()) == {"by index"}


def fill_table(store, records):
    client, items, calls = store._client, [], []
    client.put_item = lambda Item, **_: items.append({"PutRequest": {"Item": Item}})
    for record in records:
        store.put(record)
    # moto takes any number at once, which DynamoDB doesn't.
    client.batch_write_item(RequestItems={store._table: items})
    client.meta.events.register(
        "provide-client-params",
        lambda params, model, **_: calls.append(
            "by index"
            if (model.name, params.get("IndexName")) == ("Query", "lanes")
            else model.name
        ),
    )
    return lambda: calls


def fill_file(store, records):
    store.get(records[0].key)
    database, statements = store._connection, []
    database.execute("PRAGMA synchronous = OFF")
    for record in records:
        store.put(record)
    database.set_trace_callback(statements.append)

    def plans():
        steps = [
            row[-1] for s in list(statements) for row in database.execute("EXPLAIN QUERY PLAN " + s)
        ]
        return [
            "by index" if step.startswith("SEARCH records USING INDEX by_lane") else step
            for step in steps
        ]

    return plans
