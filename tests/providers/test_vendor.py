import threading

import pytest

from presend.errors import SettingsError
from stand_ins import closed_url, stand_in

KIND, THREAT = "see you at the cinema", "I will find you and kill you"
ADVERT = "Congratulations! You have been selected for a free prize, reply YES to claim now"
ALLOWED = {"allow": 1, "errno": 0, "account_status": 1, "codes": "ALLOWED", "spam": 0}
FORBIDDEN = ALLOWED | {"allow": 0, "codes": "FORBIDDEN SEEMS_SPAM_MESSAGE", "spam": 1}


@pytest.fixture
def cleantalk(monkeypatch):
    # A busy machine must not turn an answer into a timeout.
    monkeypatch.setattr("presend.providers.consulting._WAIT_SECONDS", 20)
    with stand_in((200, FORBIDDEN)) as server:
        monkeypatch.setenv("PRESEND_CLEANTALK_KEY", "k-zebra")
        monkeypatch.setenv("PRESEND_CLEANTALK_URL", server.url + "/api2.0")
        yield server


def score(deployment, text, **more):
    answer = deployment.ok("/antispam/scoreText", {"content": text, "memberId": 1, **more})
    return answer["isSpam"], {s["name"]: s["reasons"] for s in answer["confidence"]["sources"]}


def test_nothing_leaves_until_there_is_a_share(deploy, cleantalk):
    assert score(deploy(), KIND, userPublicIP="203.0.113.9") == (False, {})
    deployment = deploy(vendor_share=100)
    deployment.ok("/classify", {"message": KIND})
    deployment.ok("/v1/moderations", {"input": KIND})
    deployment.ok("/v1/check", {"message": "  "})
    assert cleantalk.seen == []


@pytest.mark.parametrize(
    "settings", [{"vendor_share": 101}, {"vendor_share": 5}, {"vendor_shadow": "true"}]
)
def test_a_share_that_could_not_work_stops_the_start(deploy, settings):
    with pytest.raises(SettingsError, match="PRESEND_"):
        deploy(**settings)


def test_the_vendor_decides_on_spam_and_the_rest_stays_ours(deploy, cleantalk):
    own, deployment = deploy(), deploy(vendor_share=100)
    assert score(deployment, KIND) == (
        True,
        {"cleantalk": ["spam", "FORBIDDEN", "SEEMS_SPAM_MESSAGE"]},
    )
    cleantalk.answer, allowed = (200, ALLOWED), {"cleantalk": ["not spam", "ALLOWED"]}
    assert score(own, ADVERT)[1] == {"models": ["spam"]}
    assert score(deployment, ADVERT) == (False, allowed)
    for text in THREAT, "fancy a ncmo":
        assert score(deployment, text) == (True, score(own, text)[1] | allowed)
    answer = deployment.ok("/v1/check", {"message": "call 07700 900123", "policy": "bio"})
    assert (answer["action"], answer["vendor"]["name"]) == ("block", "cleantalk")


def test_the_vendor_alone_gives_a_case_but_no_strike(deploy, cleantalk):
    deployment = deploy(recording=True, vendor_share=100)
    answer = deployment.ok("/v1/check", {"message": KIND, "member_id": "m1", "stage": "sent"})
    case = deployment.reviews.repository.case(answer["case_id"])
    assert (answer["verdict"], case.source, case.strike) == (
        "potentially_inappropriate",
        "vendor",
        None,
    )


def test_contact_details_are_masked_and_no_id_or_context_leaves(deploy, cleantalk):
    text = "mail jo@example.com or ring 07700 900123, or see https://wa.me/447700900123"
    context = [{"from": "recipient", "text": "earlier"}]
    body = {"message": text, "member_id": "m1", "context": context, "sender_ip": "203.0.113.9"}
    deploy(vendor_share=100).ok("/v1/check", body)
    (seen,) = cleantalk.seen
    sent = seen.json
    message = sent.pop("message")
    assert message.startswith("mail [email] or ring [phone], or see ")
    assert "900123" not in message
    form = {"js_on": 1, "submit_time": 15, "sender_ip": "203.0.113.9"}
    assert sent == {"method_name": "check_message", "auth_key": "k-zebra", **form}


def test_a_share_is_stable_and_only_grows(deploy, cleantalk):
    def judged(share):
        items = [{"message": KIND, "member_id": n} for n in range(99)] + [KIND]
        results = deploy(vendor_share=share).ok("/v1/check/batch", {"messages": items})["results"]
        return {n for n, result in enumerate(results) if "vendor" in result}

    few, again, more, everyone = map(judged, (20, 20, 60, 100))
    assert few == again
    assert few < more < everyone == set(range(100))
    assert (10 <= len(few) <= 30, 50 <= len(more) <= 70, 99 in more) == (True, True, False)


def test_a_batch_asks_about_all_its_messages_at_once(deploy, cleantalk):
    together = threading.Barrier(20, timeout=2.5)
    cleantalk.answer = lambda _: (together.wait(), (200, ALLOWED))[1]
    batch = {"messages": [f"hello {n}" for n in range(20)]}
    results = deploy(vendor_share=100).ok("/v1/check/batch", batch)["results"]
    assert all("vendor" in result for result in results)


def test_a_shadow_is_counted_and_changes_no_answer(deploy, cleantalk):
    own, shadowed = deploy(), deploy(vendor_shadow="true")
    for answer, text in [(FORBIDDEN, KIND), (FORBIDDEN, ADVERT), (ALLOWED, THREAT), ({}, KIND)]:
        cleantalk.answer, body = (200, answer), {"message": text}
        assert shadowed.ok("/v1/check", body) == own.ok("/v1/check", body)
    counts = {"VendorChecks": 3, "VendorDisagreements": 2, "VendorNewlyFlagged": 1}
    assert shadowed.counts == counts | {"ProviderFailures": 1}


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        ("hang", "too slow"),
        ("down", "could not be reached"),
        ((429, b""), "throttling"),
        ((500, b"k-zebra"), "HTTP 500"),
        ((200, ALLOWED | {"account_status": 0}), "out of credit"),
        ((200, ALLOWED | {"codes": "KEY_NOT_FOUND"}), "unknown"),
        ((200, ALLOWED | {"errno": 1, "errstr": "bad key k-zebra"}), "error 1"),
        ((200, {"errno": 0}), "no decision"),
        ((200, [1]), "other than its JSON"),
    ],
)
def test_after_a_fault_our_own_models_answer_and_say_so(
    deploy, cleantalk, monkeypatch, logs, answer, cause
):
    body = {"content": ADVERT, "userPublicIP": "203.0.113.9"}
    expected, cleantalk.answer = deploy().ok("/antispam/scoreText", body), answer
    if answer == "hang":
        monkeypatch.setattr("presend.providers.consulting._WAIT_SECONDS", 0.1)
        cleantalk.answer = cleantalk.hang
    deployment = deploy(
        vendor_share=100, **{"cleantalk_url": closed_url()} if answer == "down" else {}
    )
    found = deployment.ok("/antispam/scoreText", body)
    error = found.pop("providerError")
    assert (found, deployment.counts) == (expected, {"ProviderFailures": 1})
    assert cause in error
    assert error.endswith("so our own models judged the text")
    assert cause in logs()
    assert not any(secret in logs() + error for secret in ("zebra", "203.0.113.9", "prize"))


def test_a_vendor_that_keeps_failing_is_left_alone_and_then_tried_again(
    deploy, cleantalk, monkeypatch
):
    clock = type("Clock", (), {"now": 0, "monotonic": lambda self: self.now})()
    monkeypatch.setattr("presend.providers.breaker.time", clock)
    deployment, cleantalk.answer = deploy(vendor_share=100), (500, b"")
    for _ in range(15):
        assert "HTTP 500" in deployment.ok("/v1/check", {"message": KIND})["provider_error"]
    assert len(cleantalk.seen) == 10
    clock.now, cleantalk.answer = 3, (200, FORBIDDEN)
    assert [score(deployment, KIND)[0] for _ in range(2)] == [True, True]
