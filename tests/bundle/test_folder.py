import gc
import json
import weakref
from concurrent.futures import ThreadPoolExecutor

import pytest

from made_up import Clock, settled, with_word
from presend import BundleError, Moderator
from presend.bundle.folder import Folder
from presend.bundle.live import LiveBundle
from presend.bundle.manifest import FLAG_WORDS
from presend.errors import StorageError


@pytest.fixture
def folder(tmp_path, starter):
    location = Folder(tmp_path / "bundle")
    location.write(starter)
    return location


def edit_manifest(folder, **changes):
    path = folder.path / "manifest.json"
    path.write_text(json.dumps(json.loads(path.read_text()) | changes))


@pytest.mark.parametrize("name", ["forest.joblib", "flag_words.csv", "policy.toml"])
@pytest.mark.parametrize("damage", [lambda data: data[:-9], lambda data: data + b"\n"])
def test_a_changed_file_is_refused_by_name(folder, name, damage):
    (folder.path / name).write_bytes(damage((folder.path / name).read_bytes()))
    with pytest.raises(BundleError, match=f"{name} doesn't match its SHA-256"):
        Moderator.load(folder.path)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"format": 3, "novelty": 1}, "format 3"),
        ({"format": "1"}, "no format number"),
        ({"cleaner": 99}, "text cleaner 99"),
        ({"files": {}}, "gives no digest"),
        ({"files": {"../outside": "0" * 64}}, "not valid at files"),
        ({"models": []}, "no model that votes"),
        ({"models": [{"kind": "oracle"}]}, "not valid at models"),
    ],
)
def test_a_bad_manifest_is_refused_with_its_cause(folder, changes, cause):
    edit_manifest(folder, **changes)
    with pytest.raises(BundleError, match=cause):
        Moderator.load(folder.path)


def test_a_missing_folder_or_file_is_named(folder):
    with pytest.raises(BundleError, match="no bundle folder"):
        Moderator.load(folder.path / "nowhere")
    (folder.path / "vectorizer.joblib").unlink()
    with pytest.raises(BundleError, match=r"vectorizer\.joblib"):
        Moderator.load(folder.path)


def test_the_version_follows_the_contents(starter):
    assert starter.changed({}).manifest.version == starter.manifest.version
    assert with_word(starter, "glorp").manifest.version != starter.manifest.version


def test_a_folder_of_other_things_is_never_overwritten(tmp_path, starter):
    (tmp_path / "flag_words.csv").write_text("mine")
    with pytest.raises(StorageError, match="neither empty nor a bundle"):
        Folder(tmp_path).write(starter)
    assert (tmp_path / "flag_words.csv").read_text() == "mine"


def test_edits_at_once_are_all_kept(folder):
    words = ["glorp", "blarg", "snarf", "plonx"]
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda word: folder.update(lambda live: with_word(live, word)), words))
    assert all(word.encode() in folder.current().read(FLAG_WORDS) for word in words)


def test_a_running_process_looks_once_an_interval_and_survives_damage(folder):
    clock, failures = Clock(), []
    live = LiveBundle(folder, 60, clock)
    first = settled(live)
    folder.update(lambda contents: with_word(contents, "glorp"))
    clock.now += 59
    assert settled(live) is first
    clock.now += 1
    second = settled(live)
    assert Moderator(second).classify("glorp") == ("inappropriate", "glorp")

    (folder.path / "manifest.json").write_text("{")
    clock.now += 60
    assert settled(live, failures.append) is second
    assert ["not valid JSON" in str(failure) for failure in failures] == [True]


def test_a_replaced_encoder_is_let_go_at_once(folder, starter):
    live = LiveBundle(folder, 600)
    live.load()
    old = weakref.ref(live.get().live.models[-1][1])
    folder.write(starter.changed({"tokenizer.json": starter.read("tokenizer.json") + b" "}))
    live.load()
    assert old() is None


def test_a_failed_load_leaves_the_garbage_collector_running(folder):
    (folder.path / FLAG_WORDS).write_text("changed")
    with pytest.raises(BundleError):
        Moderator.load(folder.path)
    assert gc.isenabled()
