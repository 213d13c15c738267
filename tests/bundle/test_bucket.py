"""Publishing and reloading, against a moto server's S3."""

import json

import pytest

from made_up import Clock, settled, with_word
from presend import BundleError, Moderator
from presend.bundle.bucket import Bucket
from presend.bundle.live import LiveBundle
from presend.bundle.manifest import FLAG_WORDS, POLICY
from presend.errors import ConflictError, SettingsError, StorageError
from presend.files.policy_template import write_preset
from presend.runtime.s3 import S3Prefix


class Watched(S3Prefix):
    """Notes each read, and lets a test step in before each write."""

    def __init__(self, url, before_write=lambda name: None):
        super().__init__(url)
        self.reads, self.before_write = [], before_write

    def get(self, name):
        self.reads.append(name)
        return super().get(name)

    def put(self, name, data):
        self.before_write(name)
        super().put(name, data)

    def replace(self, name, data, seen):
        self.before_write(name)
        super().replace(name, data, seen)


@pytest.fixture
def url(bucket):
    return f"s3://{bucket}/team"


@pytest.fixture
def location(url):
    return Bucket(S3Prefix(url))


def add(location, word):
    return location.update(lambda live: with_word(live, word))


def flags(bundle, word):
    return Moderator(bundle).classify(word) == ("inappropriate", word)


def test_the_starter_serves_until_something_is_published(url, starter):
    assert Moderator.load(url).version == starter.manifest.version


def test_a_missing_bucket_is_a_failure_and_not_the_starter(moto_endpoint):
    with pytest.raises(StorageError, match="NoSuchBucket"):
        Moderator.load("s3://no-such-presend-bucket")


def test_a_warm_reader_fetches_only_what_changed(url, location):
    add(location, "glorp")
    objects, clock = Watched(url), Clock()
    live = LiveBundle(Bucket(objects), 60, clock)
    assert flags(settled(live), "glorp")

    manifest = add(location, "blarg").manifest
    objects.reads.clear()
    assert not flags(settled(live), "blarg")
    assert objects.reads == []
    clock.now += 60
    assert flags(settled(live), "blarg")
    words = f"files/{manifest.files[FLAG_WORDS]}"
    assert objects.reads == ["live.json", f"versions/{manifest.version}.json", words]

    objects.reads.clear()
    clock.now += 60
    settled(live)
    assert objects.reads == ["live.json"]


@pytest.mark.parametrize(
    ("key", "body", "cause"),
    [
        ("files/{words}", b"term\n", "doesn't match its SHA-256"),
        ("files/{words}", None, "is missing"),
        ("versions/{version}.json", b"{}", "damaged or was changed"),
        ("live.json", b'{"format": 1, "li', "not valid JSON"),
        ("live.json", b'{"format": 2}', "format 2"),
        ("live.json", None, "has been deleted"),
    ],
)
def test_the_last_good_bundle_outlives_damage(s3, bucket, url, location, key, body, cause):
    add(location, "glorp")
    failures = []
    live = LiveBundle(Bucket(S3Prefix(url)), 0)
    good = settled(live)
    manifest = add(location, "blarg").manifest
    key = "team/" + key.format(words=manifest.files[FLAG_WORDS], version=manifest.version)
    if body is None:
        s3.delete_object(Bucket=bucket, Key=key)
    else:
        s3.put_object(Bucket=bucket, Key=key, Body=body)
    assert settled(live, failures.append) is good
    assert cause in str(failures[0])


def test_with_no_good_bundle_there_is_no_answer_until_s3_recovers(s3, bucket, url):
    s3.put_object(Bucket=bucket, Key="team/live.json", Body=b"nonsense")
    clock = Clock()
    live = LiveBundle(Bucket(S3Prefix(url)), 60, clock)
    with pytest.raises(BundleError):
        settled(live, lambda error: None)
    s3.delete_object(Bucket=bucket, Key="team/live.json")
    clock.now += 2
    assert flags(settled(live), "ncmo")


@pytest.mark.parametrize("step", ["files/", "versions/", "live.json"])
def test_a_publish_that_dies_changes_nothing_and_can_be_repeated(url, location, step):
    before = add(location, "glorp").manifest

    def die(name):
        if name.startswith(step):
            raise StorageError("cut off")

    with pytest.raises(StorageError):
        add(Bucket(Watched(url, die)), "blarg")
    assert location.current().manifest == before
    add(location, "blarg")
    assert Moderator.load(url).classify("blarg")[1] == "blarg"


@pytest.mark.parametrize("is_first_publish", [True, False])
def test_of_two_publishers_at_once_neither_change_is_lost(url, location, is_first_publish):
    if not is_first_publish:
        add(location, "snarf")
    baselines = ["glorp"]

    def overtake(name):
        if name == "live.json" and baselines:
            add(location, baselines.pop())

    add(Bucket(Watched(url, overtake)), "blarg")
    found = Moderator.load(url).check("glorp blarg").matches
    assert [match.term for match in found] == ["glorp", "blarg"]


def test_rollback_walks_back_one_version_at_a_time(location):
    first, second, third = (add(location, w).manifest.version for w in ("glorp", "blarg", "snarf"))
    assert [location.roll_back().version, location.roll_back().version] == [second, first]
    with pytest.raises(SettingsError, match="no version before"):
        location.roll_back()
    assert location.roll_back(third).version == third == location.current().manifest.version
    assert set(location.versions()) == {first, second, third}


def test_a_rollback_that_is_overtaken_fails_rather_than_undo_the_rival(url, location):
    add(location, "glorp")
    add(location, "blarg")
    with pytest.raises(ConflictError):
        Bucket(Watched(url, lambda name: add(location, "snarf"))).roll_back()
    assert b"snarf" in location.current().read(FLAG_WORDS)


def test_a_damaged_version_is_not_rolled_back_to(s3, bucket, location):
    first = add(location, "glorp").manifest
    second = add(location, "blarg").manifest
    s3.delete_object(Bucket=bucket, Key=f"team/files/{first.files[FLAG_WORDS]}")
    with pytest.raises(BundleError, match="missing"):
        location.roll_back()
    assert location.current().manifest == second


def test_publishing_keeps_the_live_words_and_policy_unless_told(presend, url, location, tmp_path):
    add(location, "glorp")
    location.update(lambda live: live.changed({POLICY: write_preset("strict")}))
    presend("copy", tmp_path / "new")
    kept = presend("publish", tmp_path / "new", url)
    assert "--replace-words" in kept.stderr
    assert [m.term for m in Moderator.load(url).check("glorp damn").matches] == ["glorp", "damn"]

    presend("publish", tmp_path / "new", url, "--replace-words")
    assert [m.term for m in Moderator.load(url).check("glorp damn").matches] == ["damn"]
    presend("publish", tmp_path / "new", url, "--replace-policy")
    assert Moderator.load(url).check("glorp damn").matches == ()

    listed = json.loads(presend("versions", url, "--json").stdout)
    assert [row["version"] for row in listed if row["live"]] == [Moderator.load(url).version]
    assert presend("rollback", url).returncode == 0
    assert [m.term for m in Moderator.load(url).check("glorp damn").matches] == ["damn"]


def test_a_damaged_folder_is_not_published(presend, s3, bucket, url, tmp_path):
    presend("copy", tmp_path / "new")
    (tmp_path / "new" / "forest.joblib").write_bytes(b"cut short")
    refused = presend("publish", tmp_path / "new", url)
    assert (refused.returncode, "forest.joblib" in refused.stderr) == (1, True)
    assert "Contents" not in s3.list_objects_v2(Bucket=bucket)
