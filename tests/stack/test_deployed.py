"""The built function, configured as the template deploys it, with moto as S3."""

import json
import sys
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pytest

from serving import eventually
from stack.cloudformation import Stack
from stack.emulator import Function, emulate
from stack.sample_events import EVENT_NAMES, expected_answer, load_event
from stack.toolchain import ROOT, run

OPEN_EVENTS = {"app-classify", "health"}


def presend(*arguments: str | Path) -> str:
    return run(Path(sys.executable).with_name("presend"), *arguments).strip()


@dataclass(frozen=True)
class Deployment:
    function: Function
    uri: str
    key: str

    def send(self, name: str, message: str) -> tuple[int, Any]:
        event = load_event(name, self.key) | {"body": json.dumps({"message": message})}
        return self.function.invoke(event)

    def version(self) -> str:
        return str(self.function.invoke(load_event("health"))[1]["bundle"])


@pytest.fixture(scope="module")
def deploy(
    build: Path,
    template: Any,
    s3: Any,
    offline_environment: dict[str, str],
    tmp_path_factory: pytest.TempPathFactory,
) -> Callable[[], Any]:
    @contextmanager
    def deploy() -> Iterator[Deployment]:
        bucket = f"stack-{uuid.uuid4().hex}"
        s3.create_bucket(Bucket=bucket)
        # DEBUG, so that the check for message text covers every level.
        stack = Stack(template, Bucket=bucket, ReloadSeconds="1", LogLevel="DEBUG")
        uri, settings = stack.outputs["BucketUri"], stack.properties("HttpFunction")
        key = presend("keys", "create", uri, "--role", "backend", "--name", "chat-server")
        environment = {
            name: str(value) for name, value in settings["Environment"]["Variables"].items()
        } | offline_environment
        # Lambda sets this and the emulator doesn't. It tells the function that it is deployed.
        environment["AWS_LAMBDA_INITIALIZATION_TYPE"] = "on-demand"
        log_file = tmp_path_factory.mktemp("logs") / "log"
        with emulate(build, settings["Handler"], environment, log_file) as function:
            yield Deployment(function, uri, key)

    return deploy


@pytest.fixture(scope="module")
def published(deploy: Callable[[], Any]) -> Iterator[Deployment]:
    """The extra word proves that answers come from S3 and not from the packaged starter."""
    with deploy() as deployment:
        presend("publish", ROOT / "artifacts", deployment.uri)
        presend("words", "add", "zorblax", "--bundle", deployment.uri)
        yield deployment


def test_the_bundle_comes_from_s3(published: Deployment) -> None:
    assert published.send("classify-inappropriate", "you zorblax")[1]["Flag_word"] == "zorblax"
    assert published.version() in presend("versions", published.uri)


@pytest.mark.parametrize("name", EVENT_NAMES)
def test_each_event_gets_its_answer(published: Deployment, name: str) -> None:
    answer = published.function.invoke(load_event(name, published.key))
    assert answer == expected_answer(name, published.version())


@pytest.mark.parametrize("message", ["this is shit", "I hate you", "see you at eight 🙂"])
def test_the_pinned_packages_score_as_the_command_does(published: Deployment, message: str) -> None:
    local = json.loads(presend("check", message, "--json", "--bundle", published.uri))
    _, answer = published.send("check", message)
    for field in ("score", "categories"):
        assert answer.pop(field) == pytest.approx(local.pop(field), abs=1e-3)
    assert answer == local


def test_i_hate_you_is_caught_by_the_model(published: Deployment) -> None:
    _, answer = published.send("check", "I hate you")
    assert (answer["verdict"], answer["matches"]) == ("potentially_inappropriate", [])
    assert answer["score"] >= 0.5


@pytest.mark.parametrize("key", [None, "not-a-key"])
@pytest.mark.parametrize("name", sorted(set(EVENT_NAMES) - OPEN_EVENTS))
def test_keyed_routes_refuse_others(published: Deployment, name: str, key: str | None) -> None:
    status, answer = published.function.invoke(load_event(name, key))
    assert (status, list(answer)) == (401, ["error"])


def test_app_routes_refuse_a_token_that_no_gateway_verified(published: Deployment) -> None:
    """This is what the function receives when the stack has no JwtIssuer."""
    event = load_event("app-classify")
    del event["requestContext"]["authorizer"]
    assert published.function.invoke(event)[0] == 401


def test_the_api_description_is_open(published: Deployment) -> None:
    event = load_event("health") | {"rawPath": "/openapi.json"}
    event["requestContext"]["http"]["path"] = "/openapi.json"
    status, description = published.function.invoke(event)
    assert status == 200
    assert {"/classify", "/v1/check"} <= description["paths"].keys()


def test_logs_hold_metrics_but_no_message_or_key(published: Deployment) -> None:
    secret = "quokkamarmalade"
    for name in ("classify-appropriate", "check", "app-classify", "rest-api"):
        for message in (secret, f"I hate you {secret}", f"ncmo {secret}", f"{secret} " * 2000):
            published.send(name, message)
    for body in (f'{{"message": "{secret}', f'{{"message": ["{secret}"]}}'):
        published.function.invoke(load_event("check", published.key) | {"body": body})

    logs = published.function.logs()
    assert secret not in logs
    assert published.key not in logs
    metrics = [json.loads(line)["_aws"] for line in logs.splitlines() if '"_aws"' in line]
    assert {each["CloudWatchMetrics"][0]["Namespace"] for each in metrics} == {"presend"}


def test_a_warm_function_follows_the_bucket(deploy: Callable[[], Any]) -> None:
    with deploy() as deployment:

        def flag_word() -> Any:
            status, answer = deployment.send("classify-appropriate", "fancy a zorblax later?")
            assert status == 200
            return answer.get("Flag_word")

        # Nothing is published yet, so the starter serves.
        assert flag_word() is None
        presend("publish", ROOT / "artifacts", deployment.uri)

        presend("words", "add", "zorblax", "--bundle", deployment.uri)
        eventually(lambda: flag_word() == "zorblax")
        with_word = deployment.version()

        presend("rollback", deployment.uri)
        eventually(lambda: flag_word() is None)
        assert deployment.version() != with_word

        presend("keys", "revoke", deployment.uri, "chat-server")
        eventually(lambda: deployment.send("check", "hello")[0] == 401)

        assert deployment.function.logs().count("Init Duration") == 1, "the function restarted"
