import base64
from functools import partial

import pytest
from mmdb_writer import MMDBWriter
from netaddr import IPSet

from made_up import Clock, http_event
from presend.errors import InputFileError, ProviderError, SettingsError
from presend.files.policy_file import read_policy
from presend.policy.wording import sentence_of
from presend.providers.reputation import Reputation
from presend.providers.secrets import Secret
from presend.review.quota import take_call
from presend.review.stores.sqlite import SqliteStore
from stand_ins import BLUE, picture, stand_in

BAD, GOOD, ABROAD = "203.0.113.9", "203.0.113.10", "198.51.100.1"
POLICY = """
[[rules]]
name = "listed"
when = { bad_ip = true, country = ["GB", "IE"] }
action = "review"
[[rules]]
name = "abroad"
when = { country = { not_in = ["GB"] } }
action = "warn"
"""


@pytest.fixture
def blocklist(monkeypatch):
    def answer(seen):
        address = seen.query["ip"]
        return 200, {"data": {address: {"appears": "1" if address == BAD else 0}}}

    monkeypatch.setattr("presend.providers.consulting._WAIT_SECONDS", 20)
    with stand_in(answer) as server:
        monkeypatch.setenv("PRESEND_REPUTATION_KEY", "k-zebra")
        monkeypatch.setenv("PRESEND_REPUTATION_URL", server.url)
        yield server


def write_countries(path, kind="GeoLite2-Country"):
    writer = MMDBWriter(database_type=kind)
    for network, code in {"203.0.113.0/24": "GB", "198.51.100.0/24": "FR"}.items():
        writer.insert_network(IPSet([network]), {"country": {"iso_code": code}})
    writer.to_db_file(str(path))
    return path


def test_rules_use_both_facts_and_the_address_is_never_kept(
    deploy, blocklist, model, tmp_path, logs
):
    countries = write_countries(tmp_path / "country.mmdb")
    deployment = deploy(POLICY, recording=True, country_database=countries, image_provider=model)
    photo = {"base64": base64.b64encode(picture(BLUE)).decode()}
    expected = {
        BAD: (["listed"], "GB"),
        f"::ffff:{BAD}": (["listed"], "GB"),
        GOOD: ([], "GB"),
        ABROAD: (["abroad"], "FR"),
        "2001:db8::1": ([], None),
        None: ([], None),
    }
    for path, body in {"/v1/check": {"message": "hello"}, "/v1/check/image": photo}.items():
        for address, (rules, country) in expected.items():
            answer = deployment.ok(
                path, body | {"sender_ip": address, "stage": "sent", "member_id": "m"}
            )
            assert (answer["rules"], answer.get("country")) == (rules, country)
            assert answer["signals"] == [{"name": "bad_ip", "score": 1.0}] * (rules == ["listed"])
    assert deployment.ok("/antispam/scoreText", {"content": "hi", "userPublicIP": BAD})["isSpam"]
    assert len(blocklist.seen) == 4
    assert blocklist.seen[0].query == {
        "method_name": "spam_check",
        "auth_key": "k-zebra",
        "ip": BAD,
    }
    stored = b"".join(path.read_bytes() for path in tmp_path.glob("reviews.db*"))
    assert b"bad_ip" in stored
    assert not any(secret in logs() + stored.decode("latin-1") for secret in (BAD, "zebra"))


def test_a_bad_address_is_named_and_a_member_can_give_none(deploy, blocklist):
    deployment = deploy()
    status, _, message = deployment.error("/v1/check", {"message": "hi", "sender_ip": "nope"})
    assert (status, message) == (400, '"sender_ip" must be an IPv4 or IPv6 address')
    answer = deployment.ok("/antispam/scoreText", {"content": "hi", "userPublicIP": "nope"})
    assert "not an IP address" in answer["providerError"]
    member = {"authorizer": {"jwt": {"claims": {"sub": "m1"}}}}
    event = http_event("/app/v1/check", {"message": "hi", "sender_ip": BAD}, **member)
    assert (deployment.app.handle(event)[0]["statusCode"], blocklist.seen) == (200, [])


@pytest.mark.parametrize(
    "answer", [{"data": "In progress"}, {"error_no": 6, "error_message": BAD}, {"data": {BAD: {}}}]
)
def test_a_failed_lookup_is_named_and_not_remembered(deploy, blocklist, logs, answer):
    deployment, body = deploy(), {"message": "hi", "sender_ip": BAD}
    working, blocklist.answer = blocklist.answer, (200, answer)
    assert "address was not judged" in deployment.ok("/v1/check", body)["provider_error"]
    assert (deployment.counts["ProviderFailures"], BAD in logs()) == (1, False)
    blocklist.answer = working
    assert deployment.ok("/v1/check", body)["signals"][0]["name"] == "bad_ip"


def test_processes_that_share_a_store_stay_within_the_rate_limit_together(blocklist, tmp_path):
    clock = Clock()
    shared = partial(take_call, SqliteStore(tmp_path / "reviews.db", clock=clock))
    copies = [Reputation(Secret("k"), blocklist.url, shared, clock) for _ in range(3)]
    answers = [copies[n % 3].is_bad(f"192.0.2.{n}") for n in range(200)]
    assert (answers.count(False), answers.count(None), len(blocklist.seen)) == (50, 150, 50)
    assert copies[0].is_bad("192.0.2.0") is False
    clock.now += 60
    assert copies[0].is_bad(BAD)


def test_after_throttling_no_call_is_made_for_a_minute(blocklist):
    clock, working = Clock(), blocklist.answer
    reputation = Reputation(Secret("k"), blocklist.url, clock=clock)
    blocklist.answer = 200, {"error_no": 10, "error_message": "Calls limit exceeded."}
    with pytest.raises(ProviderError, match="throttling"):
        reputation.is_bad(BAD)
    clock.now, blocklist.answer = clock.now + 59, working
    assert reputation.is_bad(BAD) is None
    clock.now += 2
    assert reputation.is_bad(BAD)


def test_the_country_database_is_read_from_s3_or_refused_with_the_cause(
    deploy, blocklist, tmp_path, s3, bucket
):
    deployment = deploy(country_database=f"s3://{bucket}/country.mmdb")
    body = {"message": "hi", "sender_ip": ABROAD}
    assert "doesn't exist" in deployment.ok("/v1/check", body)["provider_error"]
    s3.upload_file(write_countries(tmp_path / "a"), bucket, "country.mmdb")
    assert deployment.ok("/v1/check", body)["country"] == "FR"
    (tmp_path / "packed").write_bytes(b"\x1f\x8b")
    write_countries(tmp_path / "networks", "GeoLite2-ASN")
    for name, cause in {"packed": "unpack", "networks": "no countries", "b": "No such"}.items():
        with pytest.raises(SettingsError, match=cause):
            deploy(country_database=tmp_path / name)


@pytest.mark.parametrize(
    "when",
    ['country = ["gb"]', "country = []", "country = true", 'phone = ["GB"]', 'country = "GB"'],
)
def test_a_condition_on_a_country_must_be_a_list_of_codes(when):
    with pytest.raises(InputFileError, match='"GB"'):
        read_policy(f'[[rules]]\nname = "a"\nwhen = {{ {when} }}'.encode(), "policy.toml")


def test_a_country_is_put_into_words():
    listed, abroad = map(sentence_of, read_policy(POLICY.encode(), "policy.toml").rules[-2:])
    assert "country is GB or IE" in listed
    assert "country is not GB" in abroad
