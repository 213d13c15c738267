"""Find and run the programs that `make tools` installs."""

import os
import platform
import subprocess
from collections.abc import Mapping
from pathlib import Path
from typing import NoReturn

import pytest

ROOT = Path(__file__).resolve().parents[2]
TOOLS = ROOT / ".tools"


def unavailable(reason: str) -> NoReturn:
    """Skip, except in CI, where a skipped test would pass unnoticed."""
    if os.environ.get("CI"):
        pytest.fail(reason, pytrace=False)
    pytest.skip(reason)


def tool(pattern: str) -> Path:
    for path in TOOLS.glob(pattern):
        return path
    unavailable(f".tools/{pattern} is missing: run `make tools`")


def require_lambda_platform() -> None:
    if (platform.system(), platform.machine()) != ("Linux", "x86_64"):
        unavailable("the built function runs only on x86_64 Linux")


def run(*command: str | Path, cwd: Path = ROOT, env: Mapping[str, str] | None = None) -> str:
    """Return the command's stdout, or fail the test with all that it printed."""
    done = subprocess.run(command, cwd=cwd, env=env, capture_output=True, text=True, timeout=600)
    if done.returncode:
        pytest.fail(f"{command} exited {done.returncode}\n{done.stdout}{done.stderr}")
    return done.stdout
