import json
import socket
import time
import uuid
from concurrent.futures import ThreadPoolExecutor
from unittest.mock import Mock

import boto3
import pytest

from presend.errors import StorageError
from presend.review.member_events import Topic
from presend.review.service import ReviewService
from presend.review.stores.dynamodb import DynamoStore
from presend.review.stores.sqlite import SqliteStore


@pytest.fixture
def backend(moto_endpoint):
    """A topic, and a function that gives what its subscriber has received since it last asked."""
    sns, sqs, name = boto3.client("sns"), boto3.client("sqs"), uuid.uuid4().hex
    arn, url = sns.create_topic(Name=name)["TopicArn"], sqs.create_queue(QueueName=name)["QueueUrl"]
    queue = sqs.get_queue_attributes(QueueUrl=url, AttributeNames=["QueueArn"])["Attributes"]
    sns.subscribe(TopicArn=arn, Protocol="sqs", Endpoint=queue["QueueArn"])

    def received():
        messages = sqs.receive_message(QueueUrl=url, MaxNumberOfMessages=10).get("Messages", [])
        return [json.loads(json.loads(message["Body"])["Message"]) for message in messages]

    return Topic(arn), received


def test_the_backend_hears_of_each_change_of_standing_once(serve, store, backend):
    topic, received = backend
    service = serve(store, topic)
    case_id = service.sent("kys zebra", message_id="a")["case_id"]
    for _ in range(2):
        restriction = service.sent("kys", message_id="b")["member"]["restriction"]
    service.decide(case_id, "dismissed")
    service.reviews.ledger.sweep()
    events = received()
    assert [(e["type"], e["member_id"], e["moderator"]) for e in events] == [
        ("member.warned", "m1", None),
        ("member.restricted", "m1", None),
        ("member.restriction_lifted", "m1", "ana"),
    ]
    assert events[1]["restriction"] == restriction
    assert "zebra" not in str(events)


def test_an_event_outlives_an_outage_of_sns(serve, store, backend, capsys):
    topic, received = backend
    flaky = Mock(wraps=topic)
    flaky.publish.side_effect = StorageError("down")
    service = serve(store, flaky)
    assert [service.sent("kys")["member"]["status"] for _ in range(2)] == ["warned", "restricted"]
    assert "UndeliveredEvents" in capsys.readouterr().out
    flaky.publish.side_effect = None
    for _ in range(2):
        service.reviews.ledger.sweep()
    assert [event["type"] for event in received()] == ["member.warned", "member.restricted"]


@pytest.mark.parametrize("kind", ["no folder", "not a database", "no table"])
def test_with_the_store_down_a_check_answers_and_a_report_does_not(
    serve, tmp_path, moto_endpoint, kind
):
    (tmp_path / "junk.db").write_text("junk" * 99)
    stores = {
        "no folder": SqliteStore(tmp_path / "gone" / "r.db"),
        "not a database": SqliteStore(tmp_path / "junk.db"),
        "no table": DynamoStore("no-such-table"),
    }
    service = serve(stores[kind])
    answer = service.sent("you shit")
    assert (answer["action"], answer["recorded"], answer["member"]["status"]) == (
        "block",
        False,
        "unknown",
    )
    assert "nothing was recorded" in answer["store_error"]
    assert service.outcome.counts["StoreFailures"] == 1
    body = {"message": "hi", "member_id": "m1", "message_id": "a"}
    for request in (
        ("/v1/reports", body),
        ("/v1/appeals", body),
        ("/v1/members/m1", None, "backend", "DELETE"),
    ):
        assert (service.call(*request)[0], service.outcome.counts["StoreFailures"]) == (503, 1)


def test_a_store_that_hangs_is_waited_for_once_and_not_for_each_message(serve, monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as silent:
        monkeypatch.setenv("AWS_ENDPOINT_URL", f"http://127.0.0.1:{silent.getsockname()[1]}")
        store = Mock(wraps=DynamoStore("reviews", fail_fast=True))
        items = [{"message": "shit", "member_id": "m1", "stage": "sent"}] * 20
        results = serve(store).ok("/v1/check/batch", {"messages": items})["results"]
    assert {(result["action"], result["recorded"]) for result in results} == {("block", False)}
    assert len(store.method_calls) == 1


@pytest.mark.parametrize("writes", range(8))
def test_a_retry_completes_a_record_that_failed_at_any_write(serve, store, writes):
    service, put, allowed = serve(store), store.put, list(range(writes))

    def failing(record):
        if not allowed:
            raise StorageError("down")
        allowed.pop()
        put(record)

    store.put = failing
    first = service.sent("kys", message_id="a")
    assert (first["recorded"], "store_error" in first) == (writes >= 3, True)
    store.put = put
    assert service.sent("kys", message_id="a")["member"]["status"] == "warned"
    assert [case["message"]["text"] for case in service.queue()] == ["kys"]
    service.reviews.ledger.sweep()
    assert (service.counts()["opened"], service.counts()["warned"]) == (1, 1)


def test_replicas_send_each_event_once_between_them(serve, store, clock):
    down, sent = Mock(publish=Mock(side_effect=StorageError("down"))), []
    service = serve(store, down)
    for member in "aabbcc":
        service.sent("kys", member)
    slow = Mock(publish=lambda event: (time.sleep(0.05), sent.append(event["id"])))
    replicas = [ReviewService(store, slow, clock=clock) for _ in range(4)]
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda replica: replica.ledger.sweep(), replicas * 2))
    assert len(sent) == len(set(sent)) == 6


def test_an_event_that_a_dead_replica_had_claimed_is_sent_by_another(serve, store, clock):
    dying, alive = Mock(publish=Mock(side_effect=KeyboardInterrupt)), Mock()
    with pytest.raises(KeyboardInterrupt):
        serve(store, dying).sent("kys")
    other = ReviewService(store, alive, clock=clock)
    for seconds, count in ((1, 0), (121, 1), (121, 1)):
        clock.now += seconds
        other.ledger.sweep()
        assert alive.publish.call_count == count
