"""Many at once, and many in all."""

import re
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier
from unittest.mock import Mock

import pytest

from presend.errors import StaleRevisionError
from presend.review.cases import Case, case_id, owner_of
from presend.review.decisions import Ruling, decide
from presend.review.history import read_history
from presend.review.intake import record_flagged
from presend.review.replay import replay
from presend.review.repository import case_key
from presend.review.service import ReviewService
from presend.review.stores.dynamodb import DynamoStore
from presend.review.stores.interface import NEVER, Record
from presend.review.stores.postgresql import PostgresStore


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


def test_a_flood_from_a_restricted_member_never_reads_their_other_cases(serve, store):
    watched = Mock(wraps=store)
    service = serve(watched)
    service.console("restrict", {"member_id": "m1", "hours": 87_600})
    watched.reset_mock()
    for text in ("kys", "you shit", "hello", "holy shit I can't wait"):
        assert service.sent(text)["member"]["status"] == "restricted"
    for _ in range(3):
        service.sent("you are a pathetic loser")
    assert [call.args[1] for call in watched.owned_by.call_args_list] == ["case/"] * 3
    watched.reset_mock()
    service.sent("you are a pathetic loser")
    assert not watched.owned_by.called


def patterns(many, now):
    cases = [
        Case(id=case_id(owner_of(str(n))), kind="pattern", created_at=now - n % 7)
        for n in range(many)
    ]
    return sorted(cases, key=lambda case: (case.created_at, case.id))


def fill(store, cases):
    """Gives a function that tells how the store has been read since."""
    records = [
        Record(case_key(c.id), c.model_dump_json(), NEVER, 1, c.lane, c.rank, "source:pattern")
        for c in cases
    ]
    if isinstance(store, PostgresStore):
        return fill_database(store, records)
    return (fill_table if isinstance(store, DynamoStore) else fill_file)(store, records)


def test_the_queue_pages_past_10000_cases_without_a_scan(store, clock):
    cases = patterns(10_050, clock.now)
    ways = fill(store, cases)
    pages = list(ReviewService(store, clock=clock).repository.pages("open", 2_500))
    assert [len(page) for page in pages] == [2_500] * 4 + [50]
    assert [case for page in pages for case in page] == cases
    assert set(ways()) == {"by index"}


def test_the_queue_its_counts_and_a_search_use_no_scan_among_many_cases(serve, store, clock):
    service = serve(store)
    wanted = service.sent("you shit")["case_id"]
    # moto goes through the whole table for every query, so more would only test moto.
    many = 2_100 if isinstance(store, DynamoStore) else 100_000
    cases = patterns(many, clock.now)
    ways = fill(store, cases)

    def whole(path, **query):
        answers = [service.console(path, lane="open", **query)]
        while after := answers[-1]["next"]:
            answers.append(service.console(path, lane="open", after=after, **query))
        return answers

    first = service.console("cases")
    second = service.console("cases", after=first["next"])
    assert [c["id"] for c in first["cases"] + second["cases"]] == [c.id for c in cases[:100]]
    assert sum(part["total"] for part in whole("totals")) == many + 1
    found = whole("cases", tags="source:dictionary")
    assert [case["id"] for part in found for case in part["cases"]] == [wanted]
    assert [case["id"] for case in service.console("member", member_id="m1")["cases"]] == [wanted]
    assert set(ways()) == {"by index"}


def fill_table(store, records):
    client, items, calls = store._client, [], []
    client.put_item = lambda Item, **_: items.append({"PutRequest": {"Item": Item}})
    for record in records:
        store.put(record)
    # moto takes any number at once, which DynamoDB doesn't.
    client.batch_write_item(RequestItems={store._table: items})
    client.meta.events.register(
        "provide-client-params", lambda model, **_: calls.append(model.name)
    )
    return lambda: ["by index" if c in ("Query", "GetItem", "BatchGetItem") else c for c in calls]


def fill_file(store, records):
    store.get(records[0].key)
    database, statements = store._connection, []
    with database:
        rows = ((*r.key, r.data, r.expires_at, 1, r.lane, r.rank, r.tags) for r in records)
        database.executemany("INSERT INTO records VALUES (?, ?, ?, ?, ?, ?, ?, ?)", rows)
    database.set_trace_callback(statements.append)

    def plans():
        selects = [each for each in statements if each.startswith("SELECT")]
        steps = [row[-1] for s in selects for row in database.execute("EXPLAIN QUERY PLAN " + s)]
        return ["by index" if re.match(r"SEARCH .*\((lane|owner)=", s) else s for s in steps]

    return plans


def fill_database(store, records):
    store.get(records[0].key)
    connections, calls = store._connections, []
    with connections._pool.connection() as database:
        with database.cursor().copy("COPY presend_records FROM STDIN") as copy:
            for r in records:
                copy.write_row((*r.key, r.data, r.expires_at, 1, r.lane, r.rank, r.tags, None))
        database.execute("ANALYZE")
    run = connections.run
    connections.run = lambda *call: calls.append(call) or run(*call)

    def plans():
        found = [str(run("EXPLAIN " + query, values)) for query, values in calls]
        return [plan if "Seq Scan" in plan else "by index" for plan in found]

    return plans
