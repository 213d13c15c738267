"""Has commit 7d3ccf4 write its fixtures and answers. It imports that commit: see README.md."""

# isort: skip_file
import argparse
import io
import json
import logging
import os
import shutil
import socket
import subprocess
import tempfile
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path

import boto3
from moto.server import ThreadedMotoServer

import presend as package
from compatibility import stored, surface
from compatibility.calling import STORE_KINDS, console, invoke, make_topic, missing_topic
from compatibility.calling import request, restore_store, sent
from compatibility.messages import CHAT, CLEANING, HARMLESS, NEW_WORD, SEVERE, STRONG, THREAT
from compatibility.recording import BUNDLE, FIXTURES, KEYS, SECRETS, WRITTEN_AT
from compatibility.recording import differences, recorded
from presend.bundle.folder import Folder
from presend.keys.homes import find_key_home
from presend.policy.policy_file import write_preset
from presend_cli.main import main as command
from tables_from_template import make_table

CHECKOUT = Path(package.__file__).parents[2]


def presend(*arguments):
    with redirect_stdout(io.StringIO()) as out, redirect_stderr(io.StringIO()) as errors:
        status = command([str(argument) for argument in arguments])
    return subprocess.CompletedProcess(arguments, status, out.getvalue(), errors.getvalue())


def must(*arguments):
    done = presend(*arguments)
    assert done.returncode == 0, done.stderr


def save(path, value):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(_as_json(value) + "\n", encoding="utf-8")


def record(name, value):
    save(FIXTURES / "answers" / f"{name}.json", value)


def _as_json(value, indent=""):
    """Indented only where a value is too long for one line."""
    flat, inner = json.dumps(value, ensure_ascii=False), indent + " "
    if len(flat) <= 160 or not isinstance(value, dict | list):
        return flat
    if isinstance(value, dict):
        items = [f"{_as_json(key)}: {_as_json(item, inner)}" for key, item in value.items()]
    else:
        items = [_as_json(item, inner) for item in value]
    return f"{flat[0]}\n{inner}" + f",\n{inner}".join(items) + f"\n{indent}{flat[-1]}"


def write_bundles(work):
    from compatibility.write_bundles import Bundles

    bundles = Bundles()
    Folder(BUNDLE).write(bundles.team)
    Folder(FIXTURES / "cleaner-bundle").write(bundles.cleaner_probe())
    Folder(work / "first").write(bundles.forest_only)
    (FIXTURES / "policies").mkdir()
    for preset in stored.PRESETS:
        (FIXTURES / "policies" / f"{preset}.toml").write_bytes(write_preset(preset))

    def answers(bundle):
        folder = Path(tempfile.mkdtemp(dir=work))
        found = stored.checks(bundle, CHAT + CLEANING)
        for preset in stored.PRESETS:
            copy = shutil.copytree(bundle, folder / preset)
            must("policy", "set", preset, "--bundle", copy)
            for message, action in stored.actions(copy, found).items():
                found[message] |= {preset: action, "bundle": None}
        return found

    # A message at the edge of a threshold could fall the other way on another processor.
    steady = answers(BUNDLE)
    for contents in bundles.shaken():
        Folder(work / "shaken").write(contents)
        other = answers(work / "shaken")
        steady = {m: answer for m, answer in steady.items() if not differences(answer, other[m])}
    print("Too near an edge to record:", [m for m in CHAT + CLEANING if m not in steady])
    assert NEW_WORD in steady
    for message in (HARMLESS, THREAT, STRONG, SEVERE):
        scores = steady[message]["categories"].values()
        assert all(abs(score - 0.5) > 0.04 for score in scores), "too near an edge"
    unmatched = {answer["action"] for answer in steady.values() if not answer["matches"]}
    assert len(unmatched) == 4, "the models don't reach every action"
    record("checks", stored.checks(BUNDLE, steady))


def write_keys(location):
    for role, secret in SECRETS.items():
        find_key_home(location).update(lambda ring, r=role, s=secret: ring.adding(r, r, s))


def write_bucket(work):
    s3, url = boto3.client("s3"), "s3://fixtures"
    s3.create_bucket(Bucket="fixtures")
    write_keys(url)
    must("publish", work / "first", url)
    must("words", "remove", "glorp", "--bundle", url)
    must("publish", BUNDLE, url, "--replace-words", "--replace-policy")
    candidate = shutil.copytree(BUNDLE, work / "candidate")
    must("words", "add", "blarg", "--bundle", candidate)
    must("publish", candidate, url, "--replace-words", "--shadow")
    s3.download_file("fixtures", "live.json", FIXTURES / "live-with-a-shadow.json")
    must("publish", candidate, url, "--replace-words", "--canary", 30)
    for item in s3.list_objects_v2(Bucket="fixtures")["Contents"]:
        path = FIXTURES / "s3" / item["Key"]
        path.parent.mkdir(parents=True, exist_ok=True)
        s3.download_file("fixtures", item["Key"], path)


def write_store(store, work):
    """Members are named for what becomes of them. Gives the id of each case."""
    bundle = shutil.copytree(BUNDLE, Path(tempfile.mkdtemp(dir=work)) / "bundle")

    def play(steps, minute, topic):
        settings = {"PRESEND_STORE": store, "PRESEND_TOPIC": topic, "PRESEND_BUNDLE": bundle}
        answers = invoke(steps, WRITTEN_AT + 60 * minute, **settings).answers
        assert {answer["status"] for answer in answers.values()} == {200}, answers
        return {name: answer["body"] for name, answer in answers.items()}

    def appeal(member_id, **fields):
        return request("POST /v1/appeals", {"member_id": member_id} | fields)

    def decide(name, status, revision, **fields):
        ruling = {"status": status, "revision": revision} | fields
        return console(f"POST cases/{cases[name]}/decision", ruling)

    topic, _ = make_topic()
    feedback = {"attributeScores": {"INSULT": {"summaryScore": {"value": 0.75}}}}
    steps = {
        "x1": sent(SEVERE, "restricted", "x1"),
        "x2": sent(f"{STRONG}, write to someone@example.com", "restricted", "x2"),
        "restriction appeal": appeal("restricted", reason="I was quoting a film"),
        "w1": sent(SEVERE, "warned", "w1"),
        "appeal 1": appeal("warned", message_id="w1", reason="It was a joke between friends"),
        "c1": sent(STRONG, "cleared", "c1"),
        "appeal 2": appeal("cleared", message_id="c1"),
        "s1": sent(THREAT, "suspended", "s1"),
        "d1": sent(THREAT, "doubted", "d1"),
        "d2": sent(THREAT, "doubted", "d2"),
        "r1": request("POST /v1/reports", stored.REPORT),
        "r2": request("POST /v1/reports", {"message": "très drôle 🙄", "message_id": "r2"}),
        "feedback": request(
            "POST /v1alpha1/comments:suggestscore", {"comment": {"text": "nice hat"}} | feedback
        ),
        "open": console("GET cases"),
    }
    bodies = play(steps, 0, topic)
    cases = {n: b["case_id"] for n, b in bodies.items() if "case_id" in b and n[:6] != "appeal"}
    cases |= {c["kind"]: c["id"] for c in bodies["open"]["cases"] if c["kind"] != "message"}
    steps = [
        decide("w1", "confirmed", 1),
        decide("c1", "dismissed", 1),
        decide("s1", "confirmed", 0, severity="strong"),
        decide("r2", "confirmed", 0),
        decide("r2", "dismissed", 1),
        decide("x2", "confirmed", 0),
        console("POST restrict", {"member_id": "suspended", "hours": 240, "case_id": cases["s1"]}),
        console("POST words", {"change": "add", "term": "blarg"}),
    ]
    play(dict(enumerate(steps)), 1, topic)
    unsent = play({"u1": sent(SEVERE, "unsent", "u1")}, 2, missing_topic())
    return cases | {"u1": unsent["u1"]["case_id"]}


def write_stores(work):
    table = make_table()
    cases = write_store(FIXTURES / "reviews.db", work)
    assert write_store(table, work) == cases
    record("case_ids", cases)
    save(FIXTURES / "dynamodb.json", boto3.client("dynamodb").scan(TableName=table)["Items"])


def record_answers(work):
    messages = list(recorded("checks"))
    record("checks", stored.checks(BUNDLE, messages))
    record("cleaner", stored.checks_without_an_encoder(CLEANING + CHAT))
    bundles = {name: stored.bundle_with_preset(name, work, presend) for name in stored.PRESETS}
    chat = [message for message in messages if message in CHAT]
    record("presets", {name: stored.actions(bundle, chat) for name, bundle in bundles.items()})
    record("strikes", {name: stored.strikes(bundle, work) for name, bundle in bundles.items()})
    record("words", presend("words", "list", "--bundle", BUNDLE).stdout.splitlines())
    record("canary", stored.canary())
    record("history", stored.history(presend))

    by_kind, events = [], {}
    for kind in STORE_KINDS:
        answers, events[kind] = stored.review_loop(restore_store(kind, work))
        view = stored.moderators_view(restore_store(kind, work))
        rows = stored.export(restore_store(kind, work), work, presend)
        by_kind.append({"review_loop": answers, "moderators_view": view, "export": rows})
    assert by_kind[0] == by_kind[1]
    for name, value in (by_kind[0] | {"events": events}).items():
        record(name, value)

    answers, telemetry = surface.calls(work)
    record("calls", answers)
    record("telemetry", telemetry)
    record("routes", surface.routes())
    record("commands", surface.commands(presend))
    record("command_output", surface.command_output(presend, work))
    record("python", surface.python_names())
    record("template", surface.template())


def start_moto():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    for name in list(os.environ):
        if name.startswith(("PRESEND_", "AWS_")):
            del os.environ[name]
    os.environ.update(
        AWS_EC2_METADATA_DISABLED="true",
        AWS_ACCESS_KEY_ID="test",
        AWS_SECRET_ACCESS_KEY="test",
        AWS_DEFAULT_REGION="us-east-1",
        AWS_ENDPOINT_URL=f"http://127.0.0.1:{port}",
        HF_HUB_DISABLE_TELEMETRY="1",
        ORT_DISABLE_TELEMETRY="1",
    )
    logging.getLogger("werkzeug").setLevel(logging.ERROR)
    ThreadedMotoServer("127.0.0.1", port, verbose=False).start()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--all", action="store_true", help="write the stored files anew as well")
    arguments = parser.parse_args()
    described = ["git", "-C", CHECKOUT, "describe", "--always", "--dirty", "--abbrev=7"]
    if subprocess.check_output(described, text=True).strip() != FIXTURES.name:
        parser.error(f"{CHECKOUT} is not a clean checkout of {FIXTURES.name}")
    start_moto()
    with tempfile.TemporaryDirectory() as folder:
        work = Path(folder)
        if arguments.all:
            shutil.rmtree(FIXTURES, ignore_errors=True)
            write_bundles(work)
            write_keys(str(KEYS))
            write_bucket(work)
            write_stores(work)
        record_answers(work)


if __name__ == "__main__":
    main()
