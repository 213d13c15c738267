"""Canaries and shadows, against a moto server's S3."""

import json

import pytest

from made_up import http_event, make_app, with_word
from presend.bundle.folder import Folder
from presend.bundle.locations import locate_bundle
from presend.bundle.manifest import POLICY
from presend.bundle.trial import Trial
from presend.errors import BundleError
from presend.files.policy_template import write_preset
from presend.runtime.telemetry import emit_metrics

MEMBERS = [f"member-{number}" for number in range(10_000)]


@pytest.fixture
def url(bucket):
    return f"s3://{bucket}"


@pytest.fixture
def try_strict(presend, url, starter, tmp_path, monkeypatch):
    """Publishes a candidate that differs in flagging "damn"."""
    monkeypatch.setattr("presend_cli.commands.publish._prove", lambda *_: None)
    Folder(tmp_path).write(starter.changed({POLICY: write_preset("strict")}))

    def publish(*options):
        assert presend("publish", tmp_path, url, "--replace-policy", *options).returncode == 0
        return locate_bundle(url).pointer().candidate.release.version

    return publish


@pytest.fixture
def app(url):
    return make_app(locate_bundle(url), None, 600)


def blocked(app, message, members):
    app.resources.bundles.load()
    items = [{"message": message, "member_id": member} for member in members]
    response, blocked.outcome = app.handle(http_event("/v1/check/batch", {"messages": items}))
    results = json.loads(response["body"])["results"]
    return [m for m, result in zip(members, results, strict=True) if result["action"] == "block"]


def metrics(capsys, name):
    capsys.readouterr()
    emit_metrics(blocked.outcome)
    lines = [json.loads(line) for line in capsys.readouterr().out.splitlines()]
    for line in lines:
        assert line["_aws"]["CloudWatchMetrics"][0]["Dimensions"] == [
            ["service"],
            ["service", "bundle"],
        ]
    return {line["bundle"]: line[name][0] for line in lines if name in line}


def test_a_canarys_share_is_right_and_only_grows():
    five, twenty = (set(filter(Trial(mode="canary", percent=p).includes, MEMBERS)) for p in (5, 20))
    assert (len(five), len(twenty)) == (pytest.approx(500, rel=0.1), pytest.approx(2_000, rel=0.1))
    assert five < twenty


def test_a_canary_answers_for_its_members_until_it_is_promoted(
    try_strict, app, presend, url, capsys
):
    candidate, members = try_strict("--canary", "5"), [*MEMBERS[:99], None]
    chosen = list(filter(Trial(mode="canary", percent=5).includes, members))
    assert blocked(app, "damn", members) == chosen != []
    assert metrics(capsys, "Inappropriate") == {candidate: len(chosen)}
    assert "canary for 5% of members" in presend("versions", url).stdout
    event = http_event(
        "/app/classify", {"message": "damn"}, authorizer={"claims": {"sub": chosen[0]}}
    )
    assert json.loads(app.handle(event)[0]["body"])["Code"] == 402

    presend("words", "add", "glorp", "--bundle", url)
    assert blocked(app, "glorp", members) == members
    assert blocked(app, "damn", members) == chosen
    assert presend("promote", url).returncode == 0
    assert blocked(app, "damn", members) == blocked(app, "glorp", members) == members
    assert "no canary or shadow" in presend("promote", url).stderr
    presend("rollback", url)
    assert blocked(app, "damn", members) == []


def test_a_first_canary_can_be_raised_and_keeps_its_own_words(presend, url, starter, tmp_path):
    Folder(tmp_path).write(own := with_word(starter, "glorp"))
    for percent in (5, 20):
        assert presend("publish", tmp_path, url, "--canary", percent).returncode == 0
    candidate = locate_bundle(url).pointer().candidate
    assert (candidate.release.version, candidate.trial.percent) == (own.manifest.version, 20)
    assert "its own flag_words.csv" in presend("promote", url).stderr


def test_a_shadow_only_counts_until_it_is_rolled_back(try_strict, app, presend, url, capsys):
    live = locate_bundle(url).update(lambda old: with_word(old, "glorp")).manifest.version
    candidate = try_strict("--shadow")
    assert blocked(app, "the damn bus is late", MEMBERS[:3]) == []
    assert metrics(capsys, "ShadowDisagreements") == {candidate: 3}
    assert metrics(capsys, "Inappropriate") == {}
    blocked(app, "glorp", MEMBERS[:2])
    assert (metrics(capsys, "ShadowChecks"), metrics(capsys, "ShadowDisagreements")) == (
        {candidate: 2},
        {},
    )
    assert f"Version {live} is live" in presend("rollback", url).stdout
    blocked(app, "damn", MEMBERS[:3])
    assert metrics(capsys, "ShadowChecks") == {}


def test_a_shadow_that_crashes_costs_no_answer(try_strict, app, capsys):
    candidate = try_strict("--shadow")
    app.resources.bundles.get().shadow.dictionary = None
    assert blocked(app, "shit", ["m1"]) == ["m1"]
    assert metrics(capsys, "ShadowFailures") == {candidate: 1}


def test_a_damaged_candidate_is_neither_served_nor_promoted(
    try_strict, app, presend, url, s3, bucket
):
    candidate = try_strict("--canary", "100")
    s3.put_object(Bucket=bucket, Key=f"versions/{candidate}.json", Body=b"{}")
    with pytest.raises(BundleError, match="damaged"):
        app.resources.bundles.load()
    assert app.resources.bundles.get().answering("m1") is app.resources.bundles.get().live
    assert [presend(command, url).returncode for command in ("promote", "rollback")] == [1, 0]


@pytest.mark.parametrize(
    "options", [("--canary", "0"), ("--canary", "nan"), ("--canary", "5", "--shadow")]
)
def test_a_senseless_trial_is_refused(presend, options):
    with pytest.raises(SystemExit, match="2"):
        presend("publish", "folder", "s3://bucket", *options)
