"""What is measured. Run as a script, it starts one from cold, answers, and prints its memory."""

import json
import os
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

TEXTBOOK_FOLDER = Path(".cache/textbook")


class Contender(NamedTuple):
    one: Callable[[str], object]
    many: Callable[[Sequence[str]], object]


def event(path: str, body: dict[str, Any]) -> dict[str, Any]:
    context = {"stage": "$default", "requestId": "benchmark", "http": {"method": "POST"}}
    headers = {"authorization": f"Bearer {os.environ['BENCHMARK_KEY']}"}
    return {
        "rawPath": path,
        "headers": headers,
        "body": json.dumps(body),
        "requestContext": context,
    }


def invoke(path: str, body: dict[str, Any]) -> None:
    from presend.lambdas.http import handler

    if (status := handler(event(path, body), None)["statusCode"]) != 200:
        raise SystemExit(f"{path} answered {status}")


def presend() -> Contender:
    """The whole function: routing, the key, validation, the check, the log line and the metrics."""
    # Deployed, it reads its keys and its pointer from S3, so it pays for this import and client.
    from presend.runtime.aws import client_for

    os.environ.setdefault("AWS_EC2_METADATA_DISABLED", "true")
    client_for("s3", fail_fast=True)
    return Contender(
        lambda text: invoke("/v1/check", {"message": text}),
        lambda texts: invoke("/v1/check/batch", {"messages": list(texts)}),
    )


def presend_on_trial() -> Contender:
    """With a second set of models in memory, as during a canary or a swap."""
    from presend import Moderator

    function = presend()
    function.one("hello")
    candidate = Moderator.load()
    return Contender(lambda text: (function.one(text), candidate.check(text)), function.many)


def alt_profanity_check() -> Contender:
    from profanity_check import predict

    return Contender(lambda text: predict([text]), predict)


def better_profanity() -> Contender:
    from better_profanity import profanity

    one = profanity.contains_profanity
    return Contender(one, lambda texts: list(map(one, texts)))


def textbook() -> Contender:
    from textbook import load

    predict = load(TEXTBOOK_FOLDER)
    return Contender(lambda text: predict([text]), predict)


CONTENDERS = {
    "presend": presend,
    "alt-profanity-check": alt_profanity_check,
    "better-profanity": better_profanity,
    "textbook": textbook,
}


def memory_megabytes(process: int | str, field: str) -> float:
    """Linux only. getrusage would report the peak of the process that started this one."""
    lines = Path(f"/proc/{process}/status").read_text().splitlines()
    return next(int(line.split()[1]) for line in lines if line.startswith(field)) * 1024 / 1e6


if __name__ == "__main__":
    contender = (CONTENDERS | {"presend on trial": presend_on_trial})[sys.argv[1]]()
    contender.one("are you free on saturday?")
    print("answered", file=sys.stderr, flush=True)
    for message in json.load(sys.stdin):
        contender.one(message)
    print(memory_megabytes("self", "VmHWM"), file=sys.stderr)
