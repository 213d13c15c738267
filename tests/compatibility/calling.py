"""Calls the handlers as AWS does, and puts the release's files into moto."""

import base64
import json
import os
import shutil
import sqlite3
import subprocess
import sys
import uuid
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import parse_qsl

import boto3
import psycopg

from compatibility.recording import BUNDLE, FIXTURES, KEYS, SECRETS, WRITTEN_AT, masked
from presend.review.stores.locations import open_store
from tables_from_template import make_table

HTTP, CONSOLE, QUEUE = (f"presend.lambdas.{name}.handler" for name in ("http", "console", "queue"))
DELIVER_EVENTS = {"handler": CONSOLE, "event": {"task": "deliver_events"}}
AN_HOUR_LATER = WRITTEN_AT + 3_600
STORE_KINDS = "sqlite", "dynamodb"

_HEADERS = "content-type", "cache-control", "x-request-id", "www-authenticate", "retry-after"


def request(route, body=None, *, key="backend", member=None, headers=None):
    """A step for `invoke`. `member` is the subject of a JWT that the gateway has verified."""
    method, target = route.split(" ")
    path, _, query = target.partition("?")
    context = {"requestId": "request-1", "stage": "$default", "http": {"method": method}}
    if member:
        context["authorizer"] = {"jwt": {"claims": {"sub": member}}}
    if headers is None:
        headers = {"authorization": f"Bearer {SECRETS.get(key, key)}"} if key and not member else {}
    data = body if isinstance(body, bytes) else b"" if body is None else json.dumps(body).encode()
    event = {
        "version": "2.0",
        "rawPath": path,
        "rawQueryString": query,
        "queryStringParameters": dict(parse_qsl(query)),
        "headers": {"host": "api.example.com"} | headers,
        "body": base64.b64encode(data).decode(),
        "isBase64Encoded": True,
        "requestContext": context,
    }
    return {"handler": CONSOLE if path.startswith("/console") else HTTP, "event": event}


def console(route, body=None):
    method, path = route.split(" ")
    return request(f"{method} /console/api/{path}", body, key="moderator")


def sent(message, member_id, message_id):
    ids = {"member_id": member_id, "message_id": message_id}
    return request("POST /v1/check", {"message": message, "stage": "sent"} | ids)


@dataclass(frozen=True)
class Run:
    answers: dict
    # The log and metric lines of each step.
    lines: dict


def invoke(steps, now=AN_HOUR_LATER, **settings):
    """Runs the named steps in one new process, a second apart."""
    defaults = {"PRESEND_BUNDLE": BUNDLE, "PRESEND_KEYS": KEYS}
    process = subprocess.run(
        [sys.executable, Path(__file__).with_name("lambda_process.py")],
        input=json.dumps({"now": now, "steps": list(steps.values())}),
        env=os.environ | {name: str(value) for name, value in (defaults | settings).items()},
        capture_output=True,
        text=True,
        timeout=120,
    )
    assert process.returncode == 0, process.stderr
    answers, lines = [], [[]]
    for line in (json.loads(text) for text in process.stdout.splitlines() if text[:1] == "{"):
        if "answered" in line:
            answers.append(_readable(line["answered"]))
            lines.append([])
        else:
            lines[-1].append(line)
    return Run(dict(zip(steps, answers, strict=True)), dict(zip(steps, lines, strict=False)))


def _readable(answer):
    if "statusCode" not in answer:
        return answer
    headers = {name.lower(): value for name, value in answer["headers"].items()}
    is_json = headers["content-type"].startswith("application/json")
    body = json.loads(answer["body"]) if is_json else None
    return {
        "status": answer["statusCode"],
        "headers": {name: headers[name] for name in _HEADERS if name in headers},
        # A program goes by an error's code. Its wording may improve.
        "body": body if answer["statusCode"] < 400 else masked(body, "message"),
    }


def restore_bucket(pointer="s3/live.json"):
    """The release's S3 layout under a prefix of a new bucket."""
    s3, name = boto3.client("s3"), f"presend-{uuid.uuid4().hex[:12]}"
    s3.create_bucket(Bucket=name)
    root = FIXTURES / "s3"
    files = {path.relative_to(root).as_posix(): path for path in root.rglob("*") if path.is_file()}
    for key, path in (files | {"live.json": FIXTURES / pointer}).items():
        s3.put_object(Bucket=name, Key=f"chat/{key}", Body=path.read_bytes())
    return f"s3://{name}/chat"


def restore_store(kind, folder, postgres=None):
    """A copy of the release's review store, as `PRESEND_STORE` names it."""
    if kind == "sqlite":
        return str(shutil.copyfile(FIXTURES / "reviews.db", folder / f"{uuid.uuid4().hex}.db"))
    if kind == "postgresql":
        return _moved_to_postgres(restore_store("sqlite", folder), postgres.new_database())
    table, dynamodb = make_table(), boto3.client("dynamodb")
    items = json.loads((FIXTURES / "dynamodb.json").read_text(encoding="utf-8"))
    for start in range(0, len(items), 25):
        puts = [{"PutRequest": {"Item": item}} for item in items[start : start + 25]]
        dynamodb.batch_write_item(RequestItems={table: puts})
    return table


def _moved_to_postgres(path, url):
    """As docs/server.md says to."""
    for location in (path, url):
        store = open_store(location)
        store.counters("", "")
        store.close()
    with closing(sqlite3.connect(path)) as source, psycopg.connect(url) as target:
        for table, rest in (("records", (None,)), ("counters", ())):
            with target.cursor().copy(f"COPY presend_{table} FROM STDIN") as copy:
                for row in source.execute(f"SELECT * FROM {table}"):
                    copy.write_row(row + rest)
    return url


def make_queue():
    return boto3.client("sqs").create_queue(QueueName=uuid.uuid4().hex)["QueueUrl"]


def make_topic():
    """A topic's ARN, and the URL of a queue that is subscribed to it."""
    sns, queue = boto3.client("sns"), make_queue()
    topic = sns.create_topic(Name=uuid.uuid4().hex)["TopicArn"]
    found = boto3.client("sqs").get_queue_attributes(QueueUrl=queue, AttributeNames=["QueueArn"])
    sns.subscribe(TopicArn=topic, Protocol="sqs", Endpoint=found["Attributes"]["QueueArn"])
    return topic, queue


def missing_topic():
    topic, _ = make_topic()
    boto3.client("sns").delete_topic(TopicArn=topic)
    return topic


def drain(queue):
    sqs, bodies = boto3.client("sqs"), []
    while batch := sqs.receive_message(QueueUrl=queue, MaxNumberOfMessages=10).get("Messages"):
        bodies += [json.loads(message["Body"]) for message in batch]
    return bodies
