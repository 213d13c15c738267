"""What users stored with the release opens, whole, and gives the answers that it gave."""

import csv
import json
import shutil

import pytest

from compatibility import stored
from compatibility.calling import STORE_KINDS, restore_bucket, restore_store
from compatibility.messages import HARMLESS
from compatibility.recording import BUNDLE, FIXTURES, KEYS, SECRETS, assert_kept, recorded
from presend import Moderator
from serving import serving


@pytest.fixture(params=[*STORE_KINDS, "postgresql"])
def kind(request, moto_endpoint):
    return request.param


@pytest.fixture
def store(request, kind, tmp_path):
    return restore_store(
        kind, tmp_path, kind == "postgresql" and request.getfixturevalue("postgres")
    )


def test_a_teams_bundle_gives_the_same_answers():
    old = recorded("checks")
    assert_kept(old, stored.checks(BUNDLE, old))


def test_cleaner_1_gives_the_same_text_and_each_word_the_same_match():
    old = recorded("cleaner")
    # This bundle has no encoder, so only the rounding of the last digit may differ.
    assert_kept(old, stored.checks_without_an_encoder(old), tolerance=0.00011)


@pytest.mark.parametrize("preset", stored.PRESETS)
def test_a_stored_preset_gives_the_same_actions_and_strikes(preset, tmp_path, presend):
    bundle, old = stored.bundle_with_preset(preset, tmp_path, presend), recorded("presets")[preset]
    assert_kept(old, stored.actions(bundle, old))
    assert_kept(recorded("strikes")[preset], stored.strikes(bundle, tmp_path))


def test_every_flag_word_and_the_policy_are_shown(presend):
    listed = presend("words", "list", "--bundle", BUNDLE).stdout.splitlines()
    assert_kept(list(csv.DictReader(recorded("words"))), list(csv.DictReader(listed)))
    shown = presend("policy", "show", "--bundle", BUNDLE).stdout
    assert shown == (BUNDLE / "policy.toml").read_text(encoding="utf-8")


def test_a_bundle_keeps_its_answers_when_a_word_is_added(tmp_path, presend):
    assert presend("copy", tmp_path / "copy", "--bundle", BUNDLE).returncode == 0
    assert presend("words", "add", "quonk", "--bundle", tmp_path / "copy").returncode == 0
    moderator = Moderator.load(tmp_path / "copy")
    assert moderator.classify("what a quonk") == ("inappropriate", "quonk")
    old = {m: answer | {"bundle": moderator.version} for m, answer in recorded("checks").items()}
    assert_kept(old, stored.checks(tmp_path / "copy", old))


def test_the_live_version_in_s3_gives_the_same_answers(moto_endpoint):
    old = recorded("checks")
    assert_kept(old, stored.checks(restore_bucket(), old))


def test_a_canary_goes_on_for_the_same_members(moto_endpoint):
    assert_kept(recorded("canary"), stored.canary())


def test_earlier_versions_and_the_candidate_can_go_live(moto_endpoint, presend):
    assert_kept(recorded("history"), stored.history(presend))


def test_a_new_version_can_be_published_over_the_old_and_rolled_back(moto_endpoint, presend):
    url, old = restore_bucket(), recorded("checks")
    assert presend("publish", FIXTURES / "cleaner-bundle", url).returncode == 0
    assert Moderator.load(url).version != old[HARMLESS]["bundle"]
    assert presend("rollback", url).returncode == 0
    assert_kept(old, stored.checks(url, old))


def test_keys_keep_their_names_and_roles_beside_a_new_one(tmp_path, presend):
    keys = shutil.copyfile(KEYS, tmp_path / "keys.json")
    assert presend("keys", "create", keys, "--name", "new").returncode == 0
    listed = [line.split()[:3] for line in presend("keys", "list", keys).stdout.splitlines()]
    old = json.loads(KEYS.read_text(encoding="utf-8"))["keys"]
    assert listed[:-1] == [[key["name"], key["role"], key["created"]] for key in old]


def test_the_server_opens_the_bundle_the_keys_and_the_store(tmp_path):
    store, old = restore_store("sqlite", tmp_path), recorded("review_loop")["member restricted"]
    with serving(tmp_path, "--bundle", BUNDLE, "--keys", KEYS, "--store", store) as server:
        status, member = server.call("/v1/members/restricted", key=SECRETS["backend"])
        assert server.call("/v1/members/restricted", key=SECRETS["moderator"])[0] == 403
        assert server.call("/v1/members/restricted", key="psk_wrong")[0] == 401
    assert status == 200
    assert_kept(old, member)


def test_the_review_loop_carries_on_and_sends_the_unsent_event(store, kind):
    answers, events = stored.review_loop(store)
    assert_kept(recorded("review_loop"), answers)
    assert_kept(recorded("events")["sqlite" if kind == "postgresql" else kind], events)


def test_moderators_see_every_case_count_and_word_change(store):
    assert_kept(recorded("moderators_view"), stored.moderators_view(store), tolerance=0)


def test_the_same_decisions_are_exported(store, tmp_path, presend):
    assert_kept(recorded("export"), stored.export(store, tmp_path, presend))
