"""`presend check` works where the package is installed and the checkout is out of reach."""

import os
import shutil
import sys
from pathlib import Path

import pytest

from stack.toolchain import ROOT, run, unavailable


@pytest.fixture(scope="module")
def venv(tmp_path_factory: pytest.TempPathFactory) -> Path:
    """Shared, so that the dependencies are installed once."""
    folder = tmp_path_factory.mktemp("venv")
    run(sys.executable, "-m", "venv", folder)
    return folder


@pytest.fixture
def wheel(tmp_path: Path) -> str:
    run(sys.executable, "-m", "build", "--wheel", "--outdir", tmp_path / "dist")
    (built,) = (tmp_path / "dist").glob("*.whl")
    return str(built)


@pytest.fixture
def git_url() -> str:
    """This installs the last commit, so it also finds files that were never added."""
    if not (shutil.which("git") and (ROOT / ".git").exists()):
        unavailable("installing from a git URL needs git and a clone")
    return f"git+{ROOT.as_uri()}"


@pytest.mark.parametrize("source", ["wheel", "git_url"])
def test_check_uses_the_packaged_starter(
    source: str, venv: Path, tmp_path: Path, request: pytest.FixtureRequest
) -> None:
    environment = {
        name: value
        for name, value in os.environ.items()
        if name != "PYTHONPATH" and not name.startswith("PRESEND_")
    }

    def installed(program: str, *arguments: str) -> str:
        return run(venv / "bin" / program, *arguments, cwd=tmp_path, env=environment)

    installed("pip", "uninstall", "--yes", "presend")
    installed("pip", "install", "--no-compile", request.getfixturevalue(source))

    location = installed("python", "-c", "import presend; print(presend.__file__)")
    assert Path(location).resolve().is_relative_to(venv.resolve())
    assert installed("presend", "check", "I hate you").startswith("Potentially Inappropriate")
    assert "ncmo" in installed("presend", "check", "I could sure go for a NCMO right now")
