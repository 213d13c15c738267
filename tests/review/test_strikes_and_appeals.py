import pytest

from presend.review.times import DAY, HOUR

DOUBTED = "you are a pathetic loser"


def restrict(service):
    return [service.sent("kys")["case_id"] for _ in range(2)]


def test_strikes_are_weighed_and_lead_to_a_warning_and_a_restriction(service, clock):
    statuses = [
        service.sent(text)["member"]["status"]
        for text in ("you shit", "you shit", "kys", "you shit")
    ]
    assert statuses == ["good", "warned", "warned", "restricted"]
    assert [strike["points"] for strike in service.member()["strikes"]] == [2, 2, 5, 2]
    for answer in (service.sent("hello"), service.ok("/v1/check", {"message": "hello"}, by="m1")):
        assert (answer["verdict"], answer["action"]) == ("appropriate", "block")
        assert answer["member"]["restriction"]["by"] == "system"
    assert service.sent("hello", "m2")["action"] == "allow"

    clock.now += 72 * HOUR
    assert service.sent(DOUBTED)["member"]["status"] == "warned"
    assert service.sent("you shit")["member"]["status"] == "restricted"
    clock.now += 30 * DAY
    assert (service.member()["status"], service.member()["points"]) == ("good", 0)


def test_doubts_never_restrict_but_open_one_case_about_the_member(service):
    def patterns():
        return [case["id"] for case in service.queue() if case["kind"] == "pattern"]

    for count in range(1, 13):
        assert service.sent(DOUBTED)["member"]["status"] == "good"
        assert len(patterns()) == (count >= 3)
    service.decide(patterns()[0], "dismissed")
    for count in range(1, 4):
        service.sent(DOUBTED)
        assert len(patterns()) == (count == 3)
    assert service.member()["points"] == 0


def test_a_confirmed_doubt_strikes_and_the_decision_can_be_changed(service):
    case_id = service.sent(DOUBTED)["case_id"]
    assert service.decide(case_id, "confirmed", severity="severe")["member_status"] == "warned"
    case = service.decide(case_id, "dismissed", by="ben")
    assert [(d["moderator"], d["status"]) for d in case["decisions"]] == [
        ("ana", "confirmed"),
        ("ben", "dismissed"),
    ]
    assert (service.member()["status"], service.member()["points"]) == ("good", 0)
    counts = service.counts()
    assert (counts["confirmed:models"], counts["dismissed:models"]) == (0, 1)


@pytest.mark.parametrize(
    ("decision", "outcome", "status", "points"),
    [("dismissed", "upheld", "warned", 5), ("confirmed", "rejected", "restricted", 10)],
)
def test_an_upheld_appeal_undoes_the_strike_and_the_restriction(
    service, decision, outcome, status, points
):
    case_id = restrict(service)[0]
    filed = service.ok("/v1/appeals", {"case_id": case_id, "reason": "a quote"}, by="m1")
    assert (filed["outcome"], [case["id"] for case in service.queue("appealed")]) == (
        "pending",
        [case_id],
    )
    service.decide(case_id, decision)
    seen = service.ok(f"/v1/appeals/{case_id}", by="m1")
    assert (seen["outcome"], "ana" in str(seen)) == (outcome, False)
    assert service.ok("/v1/appeals", member_id="m1") == {"appeals": [seen]}
    assert service.ok("/v1/appeals", {"case_id": case_id}, by="m1") == seen
    assert (service.member()["status"], service.member()["points"]) == (status, points)


def test_a_restriction_stands_while_the_other_strikes_justify_it(service):
    restrict(service)
    service.decide(service.sent("you shit")["case_id"], "dismissed")
    assert service.member()["status"] == "restricted"


def test_upholding_the_appeal_of_a_restriction_pardons_its_strikes(serve, store, clock):
    service = serve(store, retention=7)
    assert service.call("/v1/appeals", {}, by="m1")[0] == 404
    restrict(service)
    filed = service.ok("/v1/appeals", {"member_id": "m1"})
    assert filed["about"] == "restriction"
    service.decide(filed["case_id"], "dismissed")
    clock.now += 8 * DAY
    assert service.sent("you shit")["member"]["status"] == "good"


def test_a_moderators_restriction_says_so_and_outlasts_its_case(service):
    case_id, other = (service.sent(DOUBTED, message_id=n)["case_id"] for n in (1, 2))
    order = {"member_id": "m1", "hours": 24, "case_id": case_id}
    service.ok("/console/api/restrict", order, by="ben")
    service.decide(other, "dismissed")
    assert service.member()["restriction"]["by"] == "moderator"
    assert service.case(case_id)["member"]["restriction"]["moderator"] == "ben"
    assert service.ok("/v1/appeals", {"message_id": 1}, by="m1")["case_id"] == case_id
    assert service.decide(case_id, "dismissed")["restriction"]["moderator"] == "ben"
    service.decide(service.ok("/v1/appeals", {}, by="m1")["case_id"], "dismissed")
    assert service.member()["status"] == "good"


def test_a_lifted_restriction_returns_only_with_a_new_strike(service):
    first = restrict(service)[0]
    service.lift()
    for severity in (None, "mild", "severe"):
        assert service.decide(first, "confirmed", severity=severity)["member_status"] == "warned"
    assert service.sent("you shit")["member"]["status"] == "restricted"


def test_strikes_during_a_moderators_restriction_count_after_it(service):
    order = {"member_id": "m1", "hours": 24}
    service.ok("/console/api/restrict", order, by="ana")
    assert service.call("/console/api/restrict", order | {"hours": 1}, by="ben")[0] == 409
    restrict(service)
    service.clock.now += DAY
    assert service.member()["status"] == "warned"


def test_a_dismissed_case_can_still_be_appealed_if_the_decision_changes(service):
    case_id = service.sent("you shit")["case_id"]
    service.decide(case_id, "dismissed")
    assert service.ok("/v1/appeals", {"case_id": case_id}, by="m1")["outcome"] == "upheld"
    service.decide(case_id, "confirmed")
    assert service.ok("/v1/appeals", {"case_id": case_id}, by="m1")["outcome"] == "pending"


def test_a_member_reaches_only_their_own_cases(service):
    case_id = service.sent("you shit", message_id="a")["case_id"]
    service.ok("/v1/appeals", {"case_id": case_id}, by="m1")
    assert service.ok("/v1/appeals", by="m2") == {"appeals": []}
    attempts = [
        ("/v1/appeals", {"case_id": case_id}),
        ("/v1/appeals", {"message_id": "a"}),
        (f"/v1/appeals/{case_id}",),
    ]
    assert [service.call(*attempt, by="m2")[0] for attempt in attempts] == [404] * 3


def test_of_two_moderators_one_wins_and_the_other_is_told(service):
    case_id = service.sent("you shit")["case_id"]
    seen = service.case(case_id)["revision"]
    service.decide(case_id, "confirmed")
    late = {"status": "dismissed", "revision": seen}
    status, answer = service.call(f"/console/api/cases/{case_id}/decision", late, by="ben")
    assert (status, answer["error"]["message"]) == (409, "ana has already confirmed this case")
    assert service.member()["points"] == 2
