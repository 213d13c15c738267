"""No container runs here. So the files are linted, and the image's steps are run in a folder."""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

from serving import Server, eventually, make_key
from stack.toolchain import ROOT, require_lambda_platform, run, tool

DEPLOY = ROOT / "deploy"
BIN = Path(sys.executable).parent
MANIFESTS = sorted((DEPLOY / "kubernetes").glob("*.yaml"))


def instructions():
    text = re.sub(r"\\\n\s*", "", (DEPLOY / "Dockerfile").read_text())
    return [tuple(line.split(" ", 1)) for line in text.splitlines() if line[:1].isupper()]


def test_the_files_pass_their_linters():
    require_lambda_platform()
    run(BIN / "hadolint", DEPLOY / "Dockerfile")
    run(
        BIN / "check-jsonschema", "--builtin-schema", "vendor.compose-spec", DEPLOY / "compose.yaml"
    )
    run(BIN / "kubernetes-validate", "--strict", *MANIFESTS)


def test_it_runs_as_nobody_special_on_a_read_only_disk():
    user = dict(instructions())["USER"].split(":")[0]
    pod = yaml.safe_load((DEPLOY / "kubernetes" / "deployment.yaml").read_text())["spec"][
        "template"
    ]["spec"]
    assert 0 < int(user) == pod["securityContext"]["runAsUser"]
    assert pod["containers"][0]["securityContext"]["readOnlyRootFilesystem"]
    assert yaml.safe_load((DEPLOY / "compose.yaml").read_text())["services"]["presend"]["read_only"]


@pytest.fixture(scope="module")
def image(tmp_path_factory):
    """The build stage, with /opt and /src in a folder. It gives the final stage's environment."""
    python, root = tool("runtime/bin/python").resolve(), tmp_path_factory.mktemp("image")
    (root / "bin").mkdir()
    (root / "bin" / "python").symlink_to(python)
    (root / "src").mkdir()
    environment = os.environ | {"PATH": f"{root}/bin:{os.environ['PATH']}"}
    allowed = re.findall(r"^!(.*)", (ROOT / ".dockerignore").read_text(), re.MULTILINE)
    for name, argument in instructions():
        argument = argument.replace("/opt/", f"{root}/opt/")
        if name == "COPY" and "--from" not in argument:
            *sources, target = argument.split()
            assert set(sources) <= set(allowed)
            (root / "src" / target).mkdir(parents=True, exist_ok=True)
            for source in (ROOT / each for each in sources):
                if source.is_dir():
                    shutil.copytree(source, root / "src" / target, dirs_exist_ok=True)
                else:
                    shutil.copy(source, root / "src" / target)
        elif name == "RUN":
            run("sh", "-c", argument, cwd=root / "src", env=environment)
        elif name == "ENV":
            pairs = shlex.split(argument.replace("$PATH", environment["PATH"]))
            environment |= dict(pair.split("=", 1) for pair in pairs)
    shutil.rmtree(root / "src")
    return root, environment


@pytest.mark.parametrize("arguments", ["the image's own", "the manifest's"])
def test_the_images_command_serves_and_writes_only_to_tmp(image, tmp_path, postgres, arguments):
    root, environment = image
    given = {name: json.loads(text) for name, text in instructions() if text.startswith("[")}
    deployment = yaml.safe_load((DEPLOY / "kubernetes" / "deployment.yaml").read_text())
    (container,) = deployment["spec"]["template"]["spec"]["containers"]
    words = given["CMD"] if arguments == "the image's own" else container["args"]
    words = ["127.0.0.1" if word == "0.0.0.0" else word for word in words]
    key, log = make_key(tmp_path / "keys.json", "chat", "backend"), tmp_path / "log"
    settings = {
        "PRESEND_KEYS": str(tmp_path / "keys.json"),
        "PRESEND_STORE": postgres.new_database(),
    }
    settings |= {"HOME": str(root), "TMPDIR": str(tmp_path)}

    def files():
        return {path: path.lstat().st_mtime_ns for path in root.rglob("*")}

    before, command = files(), [*given["ENTRYPOINT"], *words, "--port", "0", "--drain", "0"]
    with log.open("w") as out:
        process = subprocess.Popen(
            command, cwd=root, env=environment | settings, stdout=out, stderr=out
        )
    try:
        found = eventually(lambda: re.search(r"http://127\.0\.0\.1:\d+(?= )", log.read_text()), 90)
        server = Server(found[0], log, process)
        assert str(root) in Path(f"/proc/{process.pid}/cmdline").read_text()
        for probe in ("startupProbe", "livenessProbe", "readinessProbe"):
            assert server.call(container[probe]["httpGet"]["path"])[0] == 200
        check = json.loads(dict(instructions())["HEALTHCHECK"].partition("CMD ")[2])
        run(*(word.replace("http://127.0.0.1:8080", server.url) for word in check), env=environment)
        sent = {"message": "I hate you", "member_id": "m1", "stage": "sent"}
        assert server.call("/v1/check", sent, key)[1]["recorded"]
    finally:
        process.terminate()
    assert (process.wait(60), files() == before) == (0, True)
