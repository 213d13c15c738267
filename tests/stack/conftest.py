import json
import os
import time
from pathlib import Path
from typing import Any

import pytest

from stack.toolchain import ROOT, run, tool

SAM_VIEW = Path(__file__).with_name("sam_view.py")


@pytest.fixture(scope="session")
def offline_environment(moto_endpoint: str) -> dict[str, str]:
    """Sends every AWS call to moto, and turns telemetry off."""
    return {
        "AWS_ACCESS_KEY_ID": "test",
        "AWS_SECRET_ACCESS_KEY": "test",
        "AWS_DEFAULT_REGION": "us-east-1",
        "AWS_EC2_METADATA_DISABLED": "true",
        "AWS_ENDPOINT_URL": moto_endpoint,
        "HF_HUB_DISABLE_TELEMETRY": "1",
        "ORT_DISABLE_TELEMETRY": "1",
        "SAM_CLI_TELEMETRY": "0",
    }


@pytest.fixture(scope="session")
def sam_environment(
    offline_environment: dict[str, str], tmp_path_factory: pytest.TempPathFactory
) -> dict[str, str]:
    """Keeps SAM away from the user's settings, and from its weekly look for a newer version."""
    settings = tmp_path_factory.mktemp("sam-settings")
    (settings / "metadata.json").write_text(json.dumps({"lastVersionCheck": time.time()}))
    return os.environ | offline_environment | {"__SAM_CLI_APP_DIR": str(settings)}


@pytest.fixture(scope="session")
def template(sam_environment: dict[str, str]) -> Any:
    python = tool("sam/bin/python")
    view = run(python, "-P", SAM_VIEW, "transformed", ROOT / "template.yaml", env=sam_environment)
    return json.loads(view)


@pytest.fixture(scope="session")
def build(sam_environment: dict[str, str], tmp_path_factory: pytest.TempPathFactory) -> Path:
    """The function's folder, fresh from `sam build`."""
    out = tmp_path_factory.mktemp("sam") / "build"
    run(tool("sam/bin/sam"), "build", "--build-dir", out, env=sam_environment)
    return out / "HttpFunction"


@pytest.fixture(scope="session")
def sam_local_environment(build: Path, sam_environment: dict[str, str]) -> Any:
    python, built_template = tool("sam/bin/python"), build.parent / "template.yaml"
    view = run(python, "-P", SAM_VIEW, "local-environment", built_template, env=sam_environment)
    return json.loads(view)
