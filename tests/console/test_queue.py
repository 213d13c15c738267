"""Working a long queue, in Chromium, on each store and screen."""

from playwright.sync_api import expect

THREAT = "I know where you live and I am going to hurt you"
SCAM = "Hi {}, I made ${} today with this trading app, sign up with my link and get a free bonus"


def shows(console, case):
    expect(console.page.locator(".member-panel h2")).to_have_text(case.member_id)


def test_a_long_queue_goes_forwards_and_keeps_up(console):
    page = console.page
    for number in range(54):
        console.record("you are a pathetic loser", f"m{number}")
    cases = console.cases("open")
    console.go("queue")
    expect(page.locator(".list-pane header")).to_contain_text("54 cases")
    console.touch(page.locator(".row").nth(49))
    shows(console, cases[49])
    console.act("Confirm harmful", "c")
    shows(console, cases[50])

    console.act_twice("Dismiss as harmless", "d")
    shows(console, cases[51])
    assert {case.id for case in console.cases("decided")} == {cases[49].id, cases[50].id}
    for case in cases[51:]:
        shows(console, case)
        console.act("Dismiss as harmless", "d")
    expect(page.locator(".detail")).to_contain_text("That was the last case")
    page.keyboard.press("c")
    for case in (cases[53], cases[52]):
        page.wait_for_timeout(750)
        console.act("Undo", "u")
        shows(console, case)
    expect(page.locator(".row")).to_have_count(51)
    assert len(console.cases("decided")) == 3

    console.record(THREAT, "newcomer")
    console.call("/v1/appeals", {"member_id": cases[49].member_id, "case_id": cases[49].id})
    console.poll()
    expect(page.locator(".row").first).to_contain_text("newcomer")
    expect(page.locator(".row")).to_have_count(52)
    expect(page.locator("nav a", has_text="Appeals")).to_have_text("Appeals1")
    shows(console, cases[52])


def test_a_wave_of_150_is_cleared_in_four_actions(console):
    page = console.page
    names = "dear", "there", "handsome", "Maria", "friend"
    wave = {
        console.record(SCAM.format(names[n % 5], 100 * (n % 7 + 1)), f"s{n}") for n in range(150)
    }
    others = [
        f"is this a scam? someone sent me this just now: {SCAM.format('dear', 100)}",
        f"{SCAM.format('dear', 100)} or I will kill you",
        "Hi dear, I only need $100 in gift cards today to clear customs, send me the codes",
        THREAT,
    ]
    others = {console.record(text, f"other{number}") for number, text in enumerate(others)}

    console.touch(page.get_by_role("link", name="Queue"))
    console.touch(page.get_by_role("link", name="150 cases in 1 wave"))
    console.act("Confirm 150")
    console.act("Confirm them")
    console.says("Confirmed 150 cases.", timeout=300_000)
    assert {case.id for case in console.cases("decided")} == wave
    assert {case.id for case in console.cases("open") if not case.revision} == others
