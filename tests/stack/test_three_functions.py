"""The three built functions together, with recording and queue mode on, and moto as AWS."""

import json
import uuid
from contextlib import ExitStack

import boto3

from made_up import http_event
from serving import make_key
from stack.cloudformation import Stack
from stack.emulator import emulate
from tables_from_template import make_table


def test_a_queued_message_reaches_the_console_and_its_decision_the_check(
    build, template, bucket, offline_environment, tmp_path
):
    sqs, name = boto3.client("sqs"), uuid.uuid4().hex
    references = {
        "Bucket": bucket,
        "ReviewTable": make_table(),
        "EventTopic": boto3.client("sns").create_topic(Name=name)["TopicArn"],
        "ResultQueue": sqs.create_queue(QueueName=name)["QueueUrl"],
    }
    stack = Stack(template, Recording="true", QueueMode="true", **references)
    keys = {
        role: {"x-api-key": make_key(f"s3://{bucket}", role, role)}
        for role in ("backend", "moderator")
    }
    with ExitStack() as running:

        def start(function):
            settings = stack.properties(function)
            variables = {
                name: str(value) for name, value in settings["Environment"]["Variables"].items()
            }
            places = build.parent / function, settings["Handler"]
            return running.enter_context(
                emulate(*places, variables | offline_environment, tmp_path / function)
            )

        http, console, queue = map(start, ("HttpFunction", "ConsoleFunction", "QueueFunction"))

        def status():
            body = {"message": "hello", "member_id": "m1"}
            return http.invoke(http_event("/v1/check", body, headers=keys["backend"]))[1]["member"][
                "status"
            ]

        def moderate(path, body=None):
            return console.invoke(
                http_event("/console/api" + path, body, headers=keys["moderator"])
            )[1]

        body = json.dumps({"message": "kys zebra", "member_id": "m1"})
        records = [{"messageId": "a", "body": body}, {"messageId": "b", "body": "zebra"}]
        assert queue.send({"Records": records}) == {"batchItemFailures": [{"itemIdentifier": "b"}]}
        (result,) = sqs.receive_message(QueueUrl=references["ResultQueue"])["Messages"]
        assert status() == "warned"

        (case,) = moderate("/cases")["cases"]
        assert case["id"] == json.loads(result["Body"])["case_id"]
        moderate(f"/cases/{case['id']}/decision", {"status": "dismissed", "revision": 0})
        assert status() == "good"
        assert "bundle" in moderate("/words", {"change": "add", "term": "zorblax"})

        assert "<title>presend console" in console.send(http_event("/console"))["body"]
        assert http.invoke(http_event("/console/api/cases", headers=keys["moderator"]))[0] == 404
        (rule,) = stack.of_type("AWS::Events::Rule")
        assert console.send(json.loads(rule["Targets"][0]["Input"])) == {}
        assert "zebra" not in http.logs() + console.logs() + queue.logs()
