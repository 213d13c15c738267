"""Changed decisions, sanctions and undo, and what a crash or an erasure in between leaves."""

from contextlib import suppress
from itertools import count

import pytest

from presend.errors import NoSuchCaseError
from presend.review.appeals import appeal
from presend.review.decisions import Ruling, decide
from presend.review.intake import record_flagged, record_report
from presend.review.service import ReviewService
from presend.review.times import DAY, HOUR
from review.crashing import Crash, InterruptedStore, records_of

CRISIS = "i want to end my life tonight"


def restrict(service, member="m1"):
    return [service.sent("kys", member)["case_id"] for _ in range(2)]


def state(service):
    member = service.member()
    return member["status"], member["points"]


def log(service):
    entries = service.console("member/log", member_id="m1")["entries"]
    return [(entry["kind"], entry["moderator"]) for entry in reversed(entries)]


def test_a_strike_graded_down_and_up_brings_back_the_same_restriction(service):
    case_id, before = restrict(service)[0], service.member()
    assert service.decide(case_id, "confirmed", severity="mild")["member_status"] == "warned"
    service.decide(case_id, "confirmed", severity="severe")
    assert service.member() == before


@pytest.mark.parametrize("about", ["the message", "the restriction"])
@pytest.mark.parametrize("days_later", [0, 5])
def test_an_upheld_appeal_that_is_changed_to_rejected_restricts_again(service, about, days_later):
    first = restrict(service)[0]
    body = {"case_id": first} if about == "the message" else {}
    case_id = service.ok("/v1/appeals", body, by="m1")["case_id"]
    upheld = service.decide(case_id, "dismissed")
    assert (upheld["appeal_outcome"], upheld["restriction"]) == ("upheld", None)
    assert service.case(first)["is_pardoned"] is (about == "the restriction")
    service.clock.now += days_later * DAY
    service.decide(case_id, "confirmed")
    assert state(service) == ("restricted", 10)


def test_a_restriction_that_was_served_is_not_served_again(service):
    case_id = restrict(service)[0]
    service.clock.now += 73 * HOUR
    service.decide(case_id, "dismissed")
    service.decide(case_id, "confirmed")
    assert state(service) == ("warned", 10)


def test_a_new_strike_after_a_dismissal_earns_a_whole_restriction(service):
    service.decide(restrict(service)[0], "dismissed")
    service.clock.now += 71 * HOUR
    service.sent("kys")
    service.clock.now += 2 * HOUR
    assert state(service) == ("restricted", 10)


def test_a_restriction_outlasts_the_strikes_and_cases_that_led_to_it(service):
    service.sent("kys")
    service.clock.now += 29 * DAY
    case_id = service.sent("kys")["case_id"]
    service.clock.now += 2 * DAY
    service.decide(case_id, "confirmed")
    assert state(service) == ("restricted", 5)


def test_strikes_during_a_restriction_keep_the_member_warned_after_it(service):
    service.console("restrict", {"member_id": "m1", "hours": 24})
    service.sent("kys")
    service.clock.now += DAY
    assert service.sent("hello")["member"]["status"] == "warned"


def test_undo_goes_back_step_by_step(service):
    case_id, before = restrict(service)[0], service.member()
    mild = service.decide(case_id, "confirmed", severity="mild")
    dismissed = service.decide(case_id, "dismissed")
    assert service.undo(mild) == {case_id: "ana has already dismissed this case"}
    assert (service.undo(dismissed), state(service)) == ({}, ("warned", 6))
    assert (service.undo(mild), service.undo(mild), service.member()) == ({}, {}, before)
    assert case_id in [case["id"] for case in service.queue()]
    assert (service.counts()["confirmed"], service.counts()["dismissed"]) == (0, 0)


def test_a_decision_that_was_appealed_cannot_be_undone(service):
    decided = service.decide(service.sent("kys")["case_id"], "confirmed")
    service.ok("/v1/appeals", {"case_id": decided["id"]}, by="m1")
    assert "has been appealed" in service.undo(decided)[decided["id"]]


def test_a_resent_action_is_saved_once(service):
    case_id = service.sent("you shit")["case_id"]
    for _ in range(2):
        service.console(
            f"cases/{case_id}/decision",
            {"status": "dismissed", "revision": 0, "action_id": "a" * 8},
        )
        service.console("ban", {"member_id": "m1", "action_id": "b" * 8})
    assert log(service) == [("struck", None), ("dismissed", "ana"), ("restricted", "ana")]


def test_a_stale_tab_cannot_lift_or_replace_a_newer_restriction(service):
    restrict(service)
    stale = {"member_id": "m1", "seen": service.restriction()["since"]}
    service.console("restrict", stale | {"hours": 720}, by="ben")
    for path in ("lift", "ban"):
        status, answer = service.call(f"/console/api/{path}", stale, by="ana")
        assert (status, answer["error"]["message"][:18]) == (409, "ben has restricted")
    assert service.restriction()["moderator"] == "ben"


def test_a_ban_and_the_log_last_for_good(service):
    case_id = restrict(service)[0]
    service.decide(case_id, "confirmed", by="ben")
    service.lift()
    service.decide(case_id, "confirmed", severity="mild", by="ben")
    service.console("warn", {"member_id": "m1"})
    service.console("ban", {"member_id": "m1", "case_id": case_id})
    service.clock.now += 20 * 365 * DAY
    answer = service.sent("hello")
    assert (answer["action"], answer["member"]["restriction"]["permanent"]) == ("block", True)
    assert service.console("member", member_id="m1")["cases"] == []
    assert log(service) == [
        *(("struck", None), ("warned", None), ("struck", None), ("restricted", None)),
        *(("confirmed", "ben"), ("restriction_lifted", "ana"), ("regraded", "ben")),
        *(("warned", "ana"), ("restricted", "ana")),
    ]


def test_a_sanction_is_undone_unless_another_has_followed_it(service):
    restrict(service)
    before = service.member()
    order = {"member_id": "m1", "seen": service.restriction()["since"], "action_id": "a" * 8}
    service.console("lift", order)
    service.console("ban", {"member_id": "m1", "action_id": "b" * 8}, by="ben")
    undo = [{"member_id": "m1", "undoes": letter * 8} for letter in "ab"]
    assert service.call("/console/api/member/undo", undo[0], by="ana")[0] == 409
    for each in reversed(undo):
        service.console("member/undo", each)
    assert service.member() == before


def test_no_decision_about_welfare_is_a_strike(service):
    crisis, minor = (service.sent(text)["case_id"] for text in (CRISIS, "i am 15 years old"))
    graded = {"status": "confirmed", "revision": 0, "severity": "severe"}
    assert service.call(f"/console/api/cases/{crisis}/decision", graded, by="ana")[0] == 400
    service.decide(crisis, "confirmed", outcome="escalated")
    service.decide(service.sent("kys")["case_id"], "confirmed", outcome="supported")
    assert state(service) == ("good", 0)
    service.decide(minor, "confirmed", outcome="suspended")
    assert (state(service), service.restriction()["kind"]) == (("restricted", 0), "underage")
    service.decide(minor, "dismissed")
    assert state(service) == ("good", 0)


def test_after_a_crash_at_any_write_of_a_decision_the_next_check_is_right(service, starter_bundle):
    for writes in count():
        member = f"m{writes}"
        restrict(service, member)
        case_id = service.ok("/v1/appeals", {}, by=member)["case_id"]
        store = InterruptedStore(service.reviews.store, writes)
        with suppress(Crash):
            dying, rules = ReviewService(store, clock=service.clock), starter_bundle.policy.strikes
            decide(dying, case_id, 1, Ruling("dismissed", "ana"), rules)
        action = service.sent("hello", member)["action"]
        assert action == ("allow" if service.case(case_id)["status"] == "dismissed" else "block")
        if not store.was_interrupted:
            break
    service.clock.now += 200
    service.reviews.ledger.sweep()
    upheld = sum(case["kind"] == "restriction" for case in service.queue("decided"))
    assert service.counts()["appeal_upheld"] == service.counts()["restriction_lifted"] == upheld > 3


@pytest.mark.parametrize("writer", ["check", "report", "appeal", "decision"])
def test_an_erasure_between_any_two_writes_leaves_nothing(
    service, moderator, starter_bundle, writer
):
    result, policy = moderator.check("kys"), starter_bundle.policy
    for writes in count():
        case_id = service.sent("kys")["case_id"]
        store = InterruptedStore(
            service.reviews.store, writes, lambda: service.ok("/v1/members/m1", method="DELETE")
        )
        reviews = ReviewService(store, clock=service.clock)
        with suppress(NoSuchCaseError):
            if writer == "check":
                record_flagged(reviews, result, policy, "m1", "a")
            elif writer == "report":
                record_report(reviews, result, "m1", None, "m2", "a reason")
            elif writer == "appeal":
                appeal(reviews, "m1", case_id, None, "a reason")
            else:
                decide(reviews, case_id, 0, Ruling("dismissed", "ana"), policy.strikes)
        if not store.was_interrupted:
            break
        assert records_of(service.reviews.store, "m1") == []
    assert writes > 2
    assert "case" in str(records_of(service.reviews.store, "m1"))


def test_a_dismissal_that_a_crash_cut_short_outlasts_a_short_retention(service, starter_bundle):
    case_id, rules = service.sent("kys")["case_id"], starter_bundle.policy.strikes
    dying = ReviewService(InterruptedStore(service.reviews.store, 2), None, 1, service.clock)
    with suppress(Crash):
        decide(dying, case_id, 0, Ruling("dismissed", "ana"), rules)
    service.clock.now += 2 * DAY
    assert state(service) == ("good", 0)
