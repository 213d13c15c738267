"""Corrections, crashes and stale tabs, in Chromium, on each store and screen."""

from contextlib import suppress

from playwright.sync_api import expect

from presend.review.decisions import Ruling, decide
from presend.review.intake import record_flagged
from presend.review.service import ReviewService
from review.crashing import Crash, InterruptedStore


def restrict(console, member="m1"):
    return [console.record("kys", member) for _ in range(2)]


def test_a_corrected_decision_restricts_again(console):
    page, first = console.page, restrict(console)[0]
    console.go(f"queue?case={first}")
    console.act("Mild +1", "1")
    console.says("The member is warned")
    console.act("Undo", "u")
    console.says("Undone")
    console.act("Severe +5", "3")
    console.says("The member is restricted")
    assert console.member() == ("restricted", 10)

    appeal = console.call("/v1/appeals", {"member_id": "m1"})["case_id"]
    console.go(f"appeals?case={appeal}")
    console.act("Uphold appeal", "d")
    console.says("Appeal upheld")
    assert console.member() == ("good", 0)
    console.go(f"decided?case={first}")
    expect(page.locator(".detail")).to_contain_text("counts 0 points")
    expect(page.locator(".history")).to_contain_text("Appeal upheld")
    console.go(f"decided?case={appeal}")
    console.act("Reject appeal", "c")
    console.says("Appeal rejected. The member is restricted")
    assert console.member() == ("restricted", 10)


def test_a_crash_or_an_erasure_between_writes_leaves_no_half_state(console):
    page, store = console.page, console.reviews.store
    restrict(console)
    appeal = console.call("/v1/appeals", {"member_id": "m1"})["case_id"]
    # The mark and the case are written, and then the process dies.
    dying = ReviewService(InterruptedStore(store, 2))
    with suppress(Crash):
        decide(dying, appeal, 1, Ruling("dismissed", "ben"), console.policy.strikes)
    assert console.call("/v1/check", {"message": "hi", "member_id": "m1"})["action"] == "allow"
    console.go("member?id=m1")
    expect(page.locator(".member-panel")).to_contain_text("Good standing")
    expect(page.locator(".log")).to_contain_text("ben upheld an appeal")

    raced = InterruptedStore(store, 2, lambda: console.call("/v1/members/m2", method="DELETE"))
    record_flagged(ReviewService(raced), console.check("kys"), console.policy, "m2", "a")
    page.get_by_role("searchbox").fill("m2")
    page.keyboard.press("Enter")
    expect(page.locator("main")).to_contain_text("No case is kept for this id")
    expect(page.locator("main")).to_contain_text("Nothing has happened to this member")


def test_a_moderators_restriction_goes_only_on_purpose(console):
    page, case_id = console.page, console.record("you are a pathetic loser", "m1")
    console.go(f"queue?case={case_id}")
    console.act("Restrict…")
    console.touch(page.locator("dialog").get_by_role("button", name="Restrict"))
    console.says("The member is restricted")
    console.act("Dismiss as harmless", "d")
    console.says("The restriction by ana stays")

    console.go("member?id=m1")
    expect(console.button("Lift restriction")).to_be_enabled()
    seen = console.call("/console/api/member?member_id=m1", by="ben")["restriction"]["since"]
    console.call("/console/api/ban", {"member_id": "m1", "seen": seen}, by="ben")
    console.act("Lift restriction")
    console.says("Not saved: ben has restricted this member since you looked")
    expect(page.locator(".member-panel")).to_contain_text("Banned by ben")

    console.act_twice("Lift restriction")
    console.says("The restriction is lifted")
    expect(page.locator("dialog")).to_have_count(0)
    assert console.member() == ("good", 0)
    console.act_twice("Undo")
    console.says("Undone: lifting the restriction")
    expect(page.locator(".member-panel")).to_contain_text("Banned by ben")
    assert [case.id for case in console.cases("decided")] == [case_id]
