"""What `sam build` ships."""

import tomllib
from importlib.metadata import distributions
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from stack.toolchain import ROOT, require_lambda_platform, run, tool

MIB = 2**20
# Only the command line uses these.
NOT_IN_THE_FUNCTION = {
    "httptools",
    "openpyxl",
    "prometheus-client",
    "pyjwt",
    "tqdm",
    "uvicorn",
    "uvloop",
}

INFERENCE = """
import numpy, onnxruntime, tokenizers
from onnxruntime.datasets import get_example

session = onnxruntime.InferenceSession(get_example("sigmoid.onnx"))
(result,) = session.run(None, {"x": numpy.zeros((3, 4, 5), numpy.float32)})
tokenizer = tokenizers.Tokenizer(tokenizers.models.WordPiece({"[UNK]": 0, "hi": 1, "##ya": 2}))
print(result.mean(), tokenizer.encode("hiya").ids)
"""


def size(folder: Path) -> int:
    return sum(path.stat().st_size for path in folder.rglob("*") if path.is_file())


def names(folder: Path) -> set[Path]:
    paths = (path.relative_to(folder) for path in folder.rglob("*") if path.is_file())
    return {path for path in paths if not path.name.startswith(".")}


def shipped_versions(build: Path) -> dict[str, str]:
    return {canonicalize_name(each.name): each.version for each in distributions(path=[str(build)])}


def run_in(build: Path, code: str, environment: dict[str, str]) -> str:
    require_lambda_platform()
    return run(tool("runtime/bin/python"), "-B", "-c", code, cwd=build, env=environment).strip()


def test_the_function_fits_with_room_for_a_40_mib_bundle(build: Path) -> None:
    assert size(build) <= 235 * MIB
    assert size(build) - size(build / "presend" / "starter") <= 195 * MIB


def test_nothing_for_training_or_development_ships(build: Path) -> None:
    unwanted = {
        *("sklearn", "scipy", "nltk", "torch", "presend_training", "presend_cli"),
        *("training", "cli", "tests", ".venv", ".tools", ".git"),
    }
    assert not unwanted & {path.name for path in build.iterdir()}


def test_the_whole_starter_bundle_ships(build: Path) -> None:
    assert Path("manifest.json") in names(build / "presend" / "starter")
    assert names(build / "presend" / "starter") == names(ROOT / "artifacts")


def test_the_pins_satisfy_the_project_and_each_other(build: Path) -> None:
    """The build installs with --no-deps, so pip checks neither."""
    declared = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    for package in distributions(path=[str(build)]):
        if package.name not in {"onnxruntime", "tokenizers"}:
            declared += package.requires or []
    lambda_platform = {"python_version": "3.13", "python_full_version": "3.13.0", "extra": ""}
    versions = shipped_versions(build)
    for requirement in map(Requirement, declared):
        name = canonicalize_name(requirement.name)
        applies = not requirement.marker or requirement.marker.evaluate(lambda_platform)
        if applies and name not in NOT_IN_THE_FUNCTION:
            assert name in versions, f"requirements.txt lacks {requirement}"
            assert versions[name] in requirement.specifier, f"{name} is not {requirement}"


def test_every_module_is_precompiled_and_survives_zipping(build: Path) -> None:
    tool("runtime/bin/python")
    for source in build.rglob("*.py"):
        compiled = source.parent / "__pycache__" / f"{source.stem}.cpython-313.pyc"
        with compiled.open("rb") as file:
            # PEP 552: flags of 1 mean hash-based and unchecked, so file times don't matter.
            assert file.read(8)[4:] == b"\x01\0\0\0", compiled


def test_trimmed_onnxruntime_and_tokenizers_still_infer(
    build: Path, offline_environment: dict[str, str]
) -> None:
    assert run_in(build, INFERENCE, offline_environment) == "0.5 [1, 2]"


@pytest.mark.parametrize(
    ("service", "call"),
    [
        ("dynamodb", "list_tables"),
        ("s3", "list_buckets"),
        ("secretsmanager", "list_secrets"),
        ("sns", "list_topics"),
        ("sqs", "list_queues"),
        ("sts", "get_caller_identity"),
    ],
)
def test_trimmed_boto3_still_calls(
    build: Path, offline_environment: dict[str, str], service: str, call: str
) -> None:
    response = f"boto3.client('{service}').{call}()"
    code = f"import boto3; print({response}['ResponseMetadata']['HTTPStatusCode'])"
    assert run_in(build, code, offline_environment) == "200"
