import json
import os
import shutil
import subprocess

import pytest

from presend.device.file import device_file
from stack.toolchain import ROOT, unavailable

CLIENT = ROOT / "clients" / "js"


@pytest.fixture(scope="session")
def starter_file(starter_bundle, tmp_path_factory):
    path = tmp_path_factory.mktemp("device") / "starter"
    path.write_bytes(device_file(starter_bundle).encode())
    return path


@pytest.fixture(scope="session")
def node(starter_file):
    """Runs a command in the built client's folder, and gives what it printed."""
    if not (shutil.which("npm") and (CLIENT / "node_modules").is_dir()):
        unavailable("needs Node.js, and `make client`")

    def run(*command, given=None, cwd=CLIENT):
        environment = os.environ | {
            "DEVICE_FILE": str(starter_file),
            "npm_config_update_notifier": "false",
        }
        done = subprocess.run(
            command,
            input=json.dumps(given),
            cwd=cwd,
            env=environment,
            capture_output=True,
            text=True,
            timeout=300,
        )
        assert done.returncode == 0, done.stdout[-6000:] + done.stderr
        return done.stdout

    run("npm", "run", "build")
    return run
