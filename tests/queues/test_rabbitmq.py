"""`presend worker`, in a process of its own, against a real broker."""

import json
import socket
import subprocess
import sys
import uuid

import pika
import pytest

from presend.review.cases import owner_of
from presend.review.service import open_reviews
from serving import eventually


class Setup:
    def __init__(self, url, folder):
        self.url, self.name, self.workers = url, uuid.uuid4().hex, []
        self.log, self.store = folder / "log", folder / "store" / "reviews.db"
        self.store.parent.mkdir()
        self.channel = pika.BlockingConnection(pika.URLParameters(url)).channel()
        self.channel.confirm_delivery()

    def start(self):
        command = [sys.executable, "-u", "-m", "presend_cli", "worker", "--url", self.url]
        with self.log.open("w") as log:
            places = ["--queue", self.name, "--store", self.store]
            self.workers.append(subprocess.Popen(command + places, stdout=log, stderr=log))
        eventually(lambda: "Checking messages" in self.log.read_text(), 60)
        return self.workers[-1]

    def send(self, body, **properties):
        data = body if isinstance(body, bytes) else json.dumps(body)
        self.channel.basic_publish("", self.name, data, pika.BasicProperties(**properties))

    def waiting(self, suffix=""):
        return self.channel.queue_declare(self.name + suffix, passive=True).method.message_count

    def take(self, suffix):
        return [
            self.channel.basic_get(self.name + suffix, True)[1:]
            for _ in range(self.waiting(suffix))
        ]


@pytest.fixture
def setup(broker, tmp_path):
    setup = Setup(broker, tmp_path)
    yield setup
    for worker in setup.workers:
        worker.kill()
        worker.wait()
    setup.channel.connection.close()


def test_results_and_poison_each_go_to_their_queue(setup):
    worker = setup.start()
    setup.send(b"zebra \xff", app_id="chat", headers={"CC": [setup.name]})
    setup.send({"message": "zebra ncmo"}, message_id="a", correlation_id="c")
    eventually(lambda: setup.waiting(".results"))
    ((properties, result),), ((marked, poison),) = setup.take(".results"), setup.take(".dead")
    answer = json.loads(result)
    assert (answer["message_id"], answer["action"], properties.correlation_id) == (
        "a",
        "block",
        "c",
    )
    assert (poison, "not UTF-8" in marked.headers["x-presend-error"]) == (b"zebra \xff", True)
    assert (marked.app_id, "CC" in marked.headers) == ("chat", False)
    assert "connection lost" not in setup.log.read_text()
    worker.terminate()
    assert (worker.wait(30), setup.waiting()) == (0, 0)
    assert "zebra" not in setup.log.read_text()


def test_a_worker_killed_mid_batch_loses_nothing_and_strikes_once(setup):
    setup.channel.queue_declare(setup.name, durable=True)
    for number in range(300):
        setup.send(
            {"message": "hello" if number % 3 else "shit", "member_id": "m1", "message_id": number}
        )
    worker = setup.start()
    eventually(lambda: setup.waiting(".results") >= 5)
    worker.kill()
    worker.wait()
    assert setup.waiting(".results") < 300
    setup.start()
    verdicts = {}

    def all_answered():
        for _, body in setup.take(".results"):
            answer = json.loads(body)
            verdicts[int(answer["message_id"])] = answer["verdict"]
        return len(verdicts) == 300

    eventually(all_answered, 90)
    assert verdicts == {n: "appropriate" if n % 3 else "inappropriate" for n in range(300)}
    assert len(open_reviews(str(setup.store)).repository.cases_of(owner_of("m1"))) == 100


@pytest.mark.parametrize("outage", ["results full", "results deleted", "store"])
def test_a_message_is_not_acknowledged_until_its_result_is_confirmed(setup, outage):
    results = setup.name + ".results"
    unforgiving = {"x-queue-type": "quorum", "x-delivery-limit": 0}
    setup.channel.queue_declare(setup.name, durable=True, arguments=unforgiving)
    if outage == "results full":
        limits = {"x-max-length": 1, "x-overflow": "reject-publish"}
        setup.channel.queue_declare(results, durable=True, arguments=limits)
        setup.channel.basic_publish("", results, b"in the way")
    setup.start()
    if outage == "results deleted":
        setup.channel.queue_delete(results)
    elif outage == "store":
        setup.store.parent.rmdir()
    setup.send({"message": "shit", "member_id": "m1"})
    eventually(lambda: '"ERROR"' in setup.log.read_text())
    if outage == "results full":
        setup.channel.basic_get(results, True)
    elif outage == "results deleted":
        setup.channel.queue_declare(results, durable=True)
    setup.store.parent.mkdir(exist_ok=True)
    ((_, result),) = eventually(lambda: setup.take(".results"))
    assert json.loads(result)["recorded"]


def test_a_broker_that_is_not_there_is_named_without_its_password(presend):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{closed.getsockname()[1]}"
        command = [
            sys.executable,
            "-m",
            "presend_cli",
            "worker",
            "--url",
            f"amqp://u:zebra@{address}",
        ]
        failed = subprocess.run(command, capture_output=True, text=True)
    assert (failed.returncode, address in failed.stderr, "zebra" in failed.stderr) == (
        1,
        True,
        False,
    )
    assert "amqp://" in presend("worker", "--url", "localhost").stderr


def test_a_long_outage_holds_no_message_for_long_and_uses_up_no_delivery(setup):
    setup.channel.queue_declare(
        setup.name, durable=True, arguments={"x-queue-type": "quorum", "x-delivery-limit": 0}
    )
    worker = setup.start()
    setup.store.parent.rmdir()
    setup.send({"message": "kys", "member_id": "m1"}, correlation_id="c")
    # A batch is logged once each of its messages has been acknowledged.
    eventually(lambda: '"route":"queue"' in setup.log.read_text(), 60)
    assert (setup.waiting(".results"), worker.poll()) == (0, None)
    setup.store.parent.mkdir()
    ((properties, result),) = eventually(lambda: setup.take(".results"))
    assert (properties.correlation_id, json.loads(result)["member"]["status"]) == ("c", "warned")
