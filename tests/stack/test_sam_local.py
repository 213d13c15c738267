"""The built function, with the environment that `sam local invoke` gives it."""

import json
from collections.abc import Iterator
from pathlib import Path

import pytest

from stack.emulator import Function, emulate
from stack.sample_events import EVENT_NAMES, expected_answer, load_event


@pytest.fixture(scope="module")
def function(
    build: Path,
    sam_local_environment: dict[str, str],
    offline_environment: dict[str, str],
    tmp_path_factory: pytest.TempPathFactory,
) -> Iterator[Function]:
    handler = sam_local_environment["AWS_LAMBDA_FUNCTION_HANDLER"]
    environment = sam_local_environment | offline_environment
    with emulate(build, handler, environment, tmp_path_factory.mktemp("logs") / "log") as function:
        yield function


def test_references_resolve_to_logical_names(sam_local_environment: dict[str, str]) -> None:
    assert sam_local_environment["AWS_SAM_LOCAL"] == "true"
    assert sam_local_environment["PRESEND_BUNDLE"] == "s3://Bucket"
    assert sam_local_environment["PRESEND_KEYS"] == "s3://Bucket/keys.json"
    assert sam_local_environment["PRESEND_STORE"] == ""


@pytest.mark.parametrize("name", EVENT_NAMES)
def test_the_starter_answers_without_a_key(function: Function, build: Path, name: str) -> None:
    manifest = json.loads((build / "presend" / "starter" / "manifest.json").read_bytes())
    assert function.invoke(load_event(name)) == expected_answer(name, manifest["version"])
