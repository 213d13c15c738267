"""Layout, focus, waits and failures, which are the same on every store."""

import pytest
from playwright.sync_api import expect

from presend.keys.locations import locate_keys

LONG_ID = "W" * 256
FAULTS = """() => [...document.querySelectorAll("body *:not(.wide *, option, .member *)")]
    .filter((each) => each.checkVisibility({ contentVisibilityAuto: true }))
    .filter((each) => each.getBoundingClientRect().right > document.body.clientWidth + 1
        || parseFloat(getComputedStyle(each).fontSize) < 11
        || (each.matches(".button, nav a") && each.scrollWidth > each.clientWidth + 1))
    .map((each) => each.outerHTML.slice(0, 80))"""


@pytest.fixture
def backend():
    return "sqlite"


@pytest.mark.parametrize("screen", ["phone", "tablet"])
def test_nothing_overflows_or_is_too_small_to_read(console):
    page = console.page
    long = console.record("lovely weather " * 600 + "kys " + "x" * 3_000, LONG_ID)
    crisis = console.record("i want to end my life tonight", "m1")
    for member in (LONG_ID, LONG_ID, "m2"):
        console.record("you shit", member)
    places = (
        *("queue", f"queue?case={crisis}", "waves", f"group?member={LONG_ID}", "try", "words"),
        *(f"member?id={LONG_ID}", "rules", "insights", f"queue?case={long}"),
    )
    for place in places:
        console.go(place)
        page.wait_for_timeout(200)
        expect(page.locator(".waiting:visible, [aria-busy]")).to_have_count(0)
        assert (place, page.evaluate(FAULTS)) == (place, [])
    expect(page.locator(".message mark.word")).to_be_in_viewport()
    expect(console.button("Dismiss as harmless")).to_be_in_viewport(ratio=1)


@pytest.mark.parametrize("screen", ["desktop"])
class TestAtADesk:
    def test_filters_count_truly_and_survive_a_reload(self, console):
        page = console.page
        for number, text in enumerate(["kys", "you shit", "you shit", "i am 15 years old"]):
            console.record(text, f"m{number}")
        console.go("queue")
        page.get_by_text("Filters", exact=True).click()
        page.get_by_label("Source").select_option(label="Flag words (3)")
        page.get_by_label("Category").select_option(label="Profanity (2)")
        expect(page.locator(".row")).to_have_count(2)
        page.locator(".row").last.click()
        page.reload()
        expect(page.locator(".list-pane header")).to_contain_text("2 of 4 cases")
        expect(page.locator(".row").last).to_have_attribute("aria-current", "true")
        page.go_back()
        expect(page.locator(".row")).to_have_count(3)

    def test_the_focus_is_kept(self, console):
        page = console.page
        for number in range(3):
            console.record("you shit", f"m{number}")
        console.go("queue")
        page.locator(".row").first.focus()
        page.keyboard.press("ArrowDown")
        console.poll()
        expect(page.locator(".member-panel h2")).to_have_text("m1")
        expect(page.locator(".row").nth(1)).to_be_focused()
        expect(console.button("Dismiss as harmless")).to_be_enabled()
        console.button("Dismiss as harmless").press("Enter")
        expect(page.locator(".member-panel h2")).to_have_text("m2")
        expect(console.button("Dismiss as harmless")).to_be_focused()

    def test_a_lost_reply_or_an_outage_leaves_the_truth_and_working_buttons(self, console):
        page = console.page
        for number in range(2):
            console.record("you shit", f"m{number}")
        console.go("queue")
        page.route("**/decision", lambda route: (route.fetch(), route.abort()), times=1)
        console.act("Dismiss as harmless", "d")
        console.says("Dismissed.")
        assert [len(case.decisions) for case in console.cases("decided")] == [1]

        expect(page.locator(".member-panel h2")).to_have_text("m1")
        page.route("**/api/**", lambda route: route.abort())
        console.act("Confirm harmful", "c")
        console.says("It may not be saved")
        expect(page.locator(".detail")).to_contain_text("can't be shown")
        page.unroute("**/api/**")
        console.poll()
        console.act("Confirm harmful", "c")
        console.says("Confirmed.")

    def test_a_revoked_key_returns_to_sign_in(self, console, tmp_path):
        console.record("you shit zebra", "m1")
        console.go("queue")
        expect(console.page.locator(".message")).to_contain_text("zebra")
        locate_keys(str(tmp_path / "keys.json")).update(lambda ring: ring.revoking("ana"))
        expect(console.page.locator(".sign-in")).to_contain_text("revoked")
        assert "zebra" not in console.page.content()

    def test_a_welfare_case_takes_no_strike_from_any_key(self, console):
        console.record("i am 15 years old", "m1")
        console.go("queue")
        expect(console.button("Under age: suspend")).to_be_enabled()
        console.page.keyboard.press("3")
        console.act("Under age: suspend")
        console.touch(console.page.locator("dialog").get_by_role("button", name="Suspend"))
        console.says("Under age: suspended.")
        assert console.member() == ("restricted", 0)

    def test_trying_a_message_never_shows_an_old_or_unearned_verdict(self, console):
        page, box = console.page, console.page.get_by_label("Message", exact=True)
        box.fill("holy shit I can't wait")
        expect(page.locator(".verdict")).to_contain_text("Flag word: shit (strong)")
        page.get_by_label("Policy").select_option("adult")
        expect(page.locator(".verdict")).to_contain_text("The rule casual-swearing applies")
        box.fill("สวัสดีครับ วันนี้อากาศดีมากเลยนะครับ")
        assert page.locator(".verdict", has_text="shit").count() == 0
        expect(page.locator(".verdict")).to_contain_text("Not judged")
        expect(page.locator(".verdict")).not_to_contain_text("%")
        console.button("Add an earlier message").click()
        page.keyboard.type("please stop messaging me")
        box.fill("you look so sexy tonight")
        expect(page.locator(".verdict")).to_contain_text("After refusal")

    def test_a_draft_rule_is_tried_on_the_stored_cases(self, console):
        page = console.page
        console.record("you are a pathetic loser, call 202 555 0199", "m1")
        console.go("rules")
        expect(page.locator(".rules")).to_contain_text("messages since refusal is 3 or more")
        draft = 'format = 2\n[[rules]]\nname = "numbers"\nwhen = { phone = true }\naction = "block"'
        for text, said in (
            (draft.replace("phone", "fone"), "did you mean"),
            (draft, "changes 1 of 1"),
        ):
            page.get_by_label("A draft of policy.toml").fill(text)
            console.button("Preview").click()
            expect(page.locator(".preview")).to_contain_text(said)
