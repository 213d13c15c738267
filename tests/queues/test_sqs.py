"""The queue function, fed from moto's SQS as Lambda's event source would feed it."""

import json
import uuid

import boto3
import pytest

from presend.lambdas import queue
from presend.review.cases import owner_of
from presend.review.service import open_reviews

POISON = ["{", '{"message": 7}', json.dumps({"message": "a" * 20_481}), "[" * 5_000]


class Queues:
    def __init__(self):
        self.sqs = boto3.client("sqs")
        self.results, self.dead = self._create(), self._create()
        arn = self.sqs.get_queue_attributes(QueueUrl=self.dead, AttributeNames=["QueueArn"])
        redrive = {"deadLetterTargetArn": arn["Attributes"]["QueueArn"], "maxReceiveCount": 2}
        self.messages = self._create(VisibilityTimeout="0", RedrivePolicy=json.dumps(redrive))

    def _create(self, **attributes):
        return self.sqs.create_queue(QueueName=uuid.uuid4().hex, Attributes=attributes)["QueueUrl"]

    def send(self, *bodies):
        for body in bodies:
            text = body if isinstance(body, str) else json.dumps(body)
            self.sqs.send_message(QueueUrl=self.messages, MessageBody=text)

    def receive(self, url):
        return self.sqs.receive_message(QueueUrl=url, MaxNumberOfMessages=10).get("Messages", [])

    def poll(self, *, is_killed=False):
        """One batch. Gives the number that failed."""
        batch = {message["MessageId"]: message for message in self.receive(self.messages)}
        if not batch:
            return 0
        records = [{"messageId": name, "body": message["Body"]} for name, message in batch.items()]
        failed = queue.handler({"Records": records}, None)["batchItemFailures"]
        for name in () if is_killed else batch.keys() - {each["itemIdentifier"] for each in failed}:
            self.sqs.delete_message(
                QueueUrl=self.messages, ReceiptHandle=batch[name]["ReceiptHandle"]
            )
        return len(failed)

    def answers(self):
        return [json.loads(message["Body"]) for message in self.receive(self.results)]


@pytest.fixture
def queues(moto_endpoint, monkeypatch, tmp_path):
    queues = Queues()
    monkeypatch.setenv("PRESEND_RESULTS_QUEUE", queues.results)
    monkeypatch.setenv("PRESEND_STORE", str(tmp_path / "store" / "reviews.db"))
    (tmp_path / "store").mkdir()
    queue._resources.cache_clear()
    return queues


def test_poison_goes_to_the_dead_letters_and_holds_nothing_up(queues):
    queues.send(
        {"message": "hello", "message_id": 1}, *POISON, {"message": "ncmo", "message_id": 2}
    )
    assert [queues.poll() for _ in range(3)] == [4, 4, 0]
    assert [(a["message_id"], a["verdict"]) for a in queues.answers()] == [
        ("1", "appropriate"),
        ("2", "inappropriate"),
    ]
    assert sorted(message["Body"] for message in queues.receive(queues.dead)) == sorted(POISON)


def test_a_message_delivered_twice_strikes_once(queues):
    queues.send({"message": "shit", "member_id": "m1"})
    queues.poll(is_killed=True)
    queues.poll()
    first, second = queues.answers()
    assert (first, first["recorded"]) == (second, True)
    assert len(open_reviews().repository.cases_of(owner_of("m1"))) == 1


@pytest.mark.parametrize("outage", ["results", "store"])
def test_a_message_stays_in_its_queue_through_an_outage(queues, outage, monkeypatch, tmp_path):
    queues.send({"message": "shit", "member_id": "m1"})
    with monkeypatch.context() as broken:
        if outage == "results":
            broken.setenv("PRESEND_RESULTS_QUEUE", queues.results + "-gone")
        else:
            (tmp_path / "store").rmdir()
        assert (queues.poll(), queues.answers()) == (1, [])
    (tmp_path / "store").mkdir(exist_ok=True)
    assert (queues.poll(), [answer["recorded"] for answer in queues.answers()]) == (0, [True])
