"""What is kept, for how long, and who may see it."""

from unittest.mock import Mock
from urllib.parse import quote

import pytest

from presend.review.cases import owner_of
from presend.review.stores.sqlite import SqliteStore
from presend.review.times import DAY

THREAT = "I know where you live and I am going to hurt you"
GOOD = {"status": "good", "restriction": None}


def test_only_flagged_messages_that_were_sent_are_kept(service):
    body = {"message": "this is shit", "member_id": "m1"}
    assert "recorded" not in service.ok("/v1/check", body)
    assert "recorded" not in service.ok("/v1/check", body | {"stage": "sent"}, by="m1")
    assert service.sent("see you at six")["recorded"] is False
    assert service.queue() == []

    answer = service.sent("you shit, call 202 555 0143", message_id=7)
    (case,) = service.queue()
    assert (answer["recorded"], answer["case_id"], answer["member"]) == (True, case["id"], GOOD)
    assert (case["message"]["text"], case["message_id"]) == ("you shit, call [phone]", "7")


def test_an_allowed_message_costs_one_read(serve, store):
    watched = Mock(wraps=store)
    service = serve(watched)
    assert service.sent("see you at six")["member"] == GOOD
    service.ok("/v1/check", {"message": "hello", "stage": "sent"})
    assert [name for name, *_ in watched.method_calls] == ["get"]


def test_a_retry_counts_once_and_a_repeat_counts_again(service):
    first, retry = (service.sent("you shit", message_id="a") for _ in range(2))
    assert (first, service.member()["points"]) == (retry, 2)
    service.sent("you shit again", message_id="a")
    service.sent("you shit", message_id="b")
    service.sent("you shit", "m2", message_id="a")
    assert (len(service.member()["strikes"]), len(service.member("m2")["strikes"])) == (3, 1)
    assert (
        sum(
            day["counts"].get("opened:dictionary", 0)
            for day in service.ok("/console/api/counts", by="ana")["days"]
        )
        == 4
    )


def test_the_queue_is_worst_first(service):
    swearing = service.sent("this is shit", "a")["case_id"]
    doubted = service.sent("you are a pathetic loser", "b")["case_id"]
    reported = service.ok("/v1/reports", {"message": "hello again", "member_id": "c"})["case_id"]
    threat = service.sent(THREAT, "d")["case_id"]
    assert [case["id"] for case in service.queue()] == [threat, reported, doubted, swearing]


def test_reports_gather_on_one_case_and_restrict_nobody(service):
    report = {"message": "kys", "member_id": "m1", "reason": "he mailed jo@example.com too"}
    for number in range(6):
        for reporter in ("r1", "r2", "r2"):
            filed = service.ok(
                "/v1/reports", report | {"message_id": number, "reporter_id": reporter}
            )
    case = service.case(filed["case_id"])
    assert (case["reports"], len(service.queue())) == (2, 6)
    assert [note["text"] for note in case["notes"]] == ["he mailed [email] too"] * 2
    assert service.member() == GOOD | {"points": 0, "strikes": []}
    assert service.call("/v1/appeals", {"case_id": case["id"]}, by="m1")[0] == 404


def test_each_new_reporter_reopens_a_dismissed_case(service):
    case_id = service.sent("you are a pathetic loser", message_id="a")["case_id"]
    service.decide(case_id, "dismissed")
    report = {"message": "you are a pathetic loser", "member_id": "m1", "message_id": "a"}
    assert service.ok("/v1/reports", report) == {"case_id": case_id, "status": "open"}
    service.decide(case_id, "dismissed")
    assert service.ok("/v1/reports", report)["status"] == "dismissed"
    assert service.ok("/v1/reports", report | {"reason": "he follows me"})["status"] == "open"


@pytest.mark.parametrize(
    ("member", "checked_as", "reported_as"),
    [("m1", None, None), ("m1", "a", None), ("m1", None, "a"), (None, "a", "a")],
)
def test_a_report_finds_its_checks_case_without_every_id(service, member, checked_as, reported_as):
    case_id = service.sent("kys", member, message_id=checked_as)["case_id"]
    report = {"message": "kys", "member_id": member, "message_id": reported_as}
    assert service.ok("/v1/reports", report)["case_id"] == case_id


def test_a_late_report_gives_the_moderators_the_text_and_time(serve, store, clock):
    service = serve(store, retention=7)
    case_id = service.sent("you shit", message_id="a")["case_id"]
    clock.now += 29 * DAY
    service.ok("/v1/reports", {"message": "you shit", "member_id": "m1", "message_id": "a"})
    clock.now += 6 * DAY
    assert service.case(case_id)["message"]["text"] == "you shit"


def test_text_expires_and_a_shorter_setting_applies_to_what_is_stored(service, serve, store, clock):
    case_id = service.sent("you shit zebra")["case_id"]
    service.ok("/v1/appeals", {"case_id": case_id, "reason": "zebra"}, by="m1")
    clock.now += 8 * DAY
    stricter = serve(store, retention=7)
    assert "zebra" in str(service.case(case_id))
    assert "zebra" not in str([stricter.case(case_id), stricter.queue("appealed")])
    assert stricter.member()["points"] == 2

    service.decide(case_id, "confirmed")
    clock.now += 22 * DAY
    assert "zebra" not in str([service.case(case_id), service.queue("decided")])
    clock.now += 9 * DAY
    assert service.queue("decided") == []


@pytest.mark.parametrize("member", ["auth0|a b/é", "a?b#%41"])
def test_erasing_a_member_leaves_nothing_of_them(service, member):
    kept = service.sent("you shit", "a")["case_id"]
    cases = [service.sent("kys", member)["case_id"] for _ in range(2)]
    service.ok("/v1/appeals", {"reason": "please"}, by=member)
    service.decide(cases[0], "confirmed")
    assert service.ok("/v1/members", member_id=member)["points"] == 10
    if "?" in member:
        erased = service.ok("/v1/members", method="DELETE", member_id=member)
    else:
        erased = service.ok("/v1/members/" + quote(member, safe=""), method="DELETE")
        assert service.outcome.route == "/v1/members/<member_id>"
    assert list(service.reviews.store.owned_by(owner_of(member), "history/")) == []
    assert erased == {"erased_records": 12}
    assert [c["id"] for lane in ("open", "appealed", "decided") for c in service.queue(lane)] == [
        kept
    ]
    assert service.sent("hello", member)["member"] == GOOD


@pytest.mark.parametrize(
    ("path", "body", "method", "by", "status"),
    [
        ("/v1/reports", {"message": "hi"}, None, "m1", 404),
        ("/v1/reports", {"message": "hi"}, None, "ana", 403),
        ("/v1/check", {"message": "hi", "stage": "sent"}, None, "ana", 403),
        ("/v1/members/m1", None, "DELETE", "ana", 403),
        ("/v1/members/m1", None, "DELETE", "m1", 404),
        ("/v1/appeals", {"member_id": "m2"}, None, "m1", 403),
        ("/v1/appeals", {}, None, "backend", 400),
        ("/console/api/cases", None, None, "backend", 403),
        ("/console/api/words", {"change": "add", "term": "x"}, None, "backend", 403),
        ("/console/api/cases", None, None, "m1", 404),
    ],
)
def test_each_caller_is_kept_to_its_own_routes(serve, tmp_path, path, body, method, by, status):
    assert serve(SqliteStore(tmp_path / "r.db")).call(path, body, by, method)[0] == status


def test_without_recording_there_is_no_false_receipt(serve):
    service = serve(None)
    assert service.sent("you shit")["recorded"] is False
    status, answer = service.call("/v1/reports", {"message": "hi"})
    assert (status, answer["error"]["code"]) == (409, "recording_off")
