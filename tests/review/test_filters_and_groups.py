import pytest

from presend.review.stores.sqlite import SqliteStore

SCAM = "Hi {}, I made $500 today with this trading app, sign up at {} and get a free bonus"


def totals(service, tags="", lane="open"):
    return service.console("totals", lane=lane, tags=tags)


def test_counts_follow_decisions_erasure_and_expiry(service, clock):
    first, _ = (service.sent("you shit", member)["case_id"] for member in ("a", "b"))
    service.sent("eres un idiota, te odio y eres muy feo", "c")
    service.sent("i am 15 years old", "d")
    service.ok("/v1/reports", {"message": "you shit", "member_id": "b"})
    by_tag = totals(service)["by_tag"]
    tags = (
        "source:dictionary",
        "source:reports",
        "language:es",
        "signal:says_underage",
        "rule:underage",
    )
    assert [by_tag[tag] for tag in tags][1:] == [1, 1, 1, 1]
    for tag, count in by_tag.items():
        assert len(service.console("cases", tags=tag)["cases"]) == count
    both = totals(service, "category:profanity,source:reports")
    assert (both["total"], both["matching"], both["by_tag"]["source:dictionary"]) == (4, 1, 2)

    service.decide(first, "dismissed")
    service.ok("/v1/members/c", method="DELETE")
    assert (totals(service)["total"], totals(service, lane="decided")["total"]) == (2, 1)
    clock.now += 31 * 86_400
    assert totals(service)["total"] == 0


@pytest.fixture
def one_store(serve, tmp_path, clock):
    return serve(SqliteStore(tmp_path / "reviews.db", clock))


@pytest.mark.parametrize(
    ("odd", "is_in"),
    [
        (SCAM.format("GORGEOUS 😘", "https://other.example/x9").replace("500", "72"), True),
        (SCAM.format("my dear", "www.third.example") + " xx", True),
        ("he sent me this, is it real? " + SCAM.format("dear", "https://a.example/1"), False),
        (SCAM.format("bitch", "https://a.example/1"), False),
        (SCAM.format("dear", "https://a.example/1") + " or I will kill you", False),
        ("Hi dear, I made a cake today with this recipe, come round and get a free slice", False),
    ],
)
def test_a_wave_takes_in_variants_and_leaves_out_what_says_something_else(one_store, odd, is_in):
    for number, text in enumerate([*[SCAM.format("dear", "https://a.example/1")] * 3, odd]):
        case_id = one_store.ok("/v1/reports", {"message": text, "member_id": number})["case_id"]
    (wave,) = one_store.console("waves")["waves"]
    shown = [case["id"] for case in one_store.console(f"waves/{wave['case_ids'][0]}")["cases"]]
    # The least typical message is the first that a moderator sees.
    assert (shown[0] == case_id, len(shown)) == (is_in, 3 + is_in)


def test_short_messages_must_be_the_same_and_nobody_at_risk_is_in_a_group(one_store):
    for number in range(3):
        for text in (
            "i will kill you",
            f"i will {['miss', 'love', 'feed'][number]} you",
            "i want to end my life tonight",
        ):
            one_store.ok("/v1/reports", {"message": text, "member_id": "m1", "message_id": number})
    assert [w["message"]["text"] for w in one_store.console("waves")["waves"]] == [
        "i will kill you"
    ]
    assert len(one_store.console("member/open", member_id="m1")["cases"]) == 6


def test_a_bulk_decision_leaves_what_has_changed_and_is_undone_whole(service):
    ids = [service.sent("you shit", member)["case_id"] for member in "aaaaab"]
    before = service.member("a")
    service.decide(ids[5], "confirmed", by="ben")
    body = {
        "status": "dismissed",
        "revisions": dict.fromkeys([*ids, "gone"], 0),
        "action_id": "a" * 8,
    }
    assert service.console("decisions", body)["refused"] == {
        ids[5]: "ben has already confirmed this case",
        "gone": "this case has expired or been erased",
    }
    assert (before["status"], service.member("a")["status"]) == ("restricted", "good")
    assert service.console("decisions/undo", {"undoes": "a" * 8, "case_ids": ids}) == {
        "refused": {}
    }
    assert (service.member("a"), len(service.queue())) == (before, 5)


def test_a_row_shows_the_offending_part_of_a_long_message(one_store):
    one_store.sent("😀 lovely day " * 200 + "you shit" + " so long" * 200)
    message = one_store.queue()[0]["message"]
    (mark,) = (each for each in message["marks"] if each["term"])
    assert message["text"][mark["start"] : mark["end"]] == "shit"
