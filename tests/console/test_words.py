"""Changing words, in Chromium, in a folder and in S3, on each screen."""

from playwright.sync_api import expect


def test_a_word_keeps_its_row_and_every_change_can_be_undone(console, presend):
    page = console.page

    def row():
        return console.call("/console/api/words/list?search=damn", by="ben")["rows"][0]

    def put_live(change):
        page.get_by_label("Change").select_option(change)
        page.get_by_label("Word or phrase", exact=True).fill("damn")
        console.act("Put it live")
        expect(page.get_by_label("Word or phrase", exact=True)).to_have_value("")

    before = row()
    assert (before["severity"], before["rule"], bool(before["also"])) == ("mild", "exact", True)
    console.go("words")
    put_live("remove")
    put_live("add")
    assert row() == before

    page.get_by_label("Word or phrase", exact=True).fill("damn")
    expect(page.locator(".preview")).to_contain_text("This would change nothing")
    expect(page.locator(".preview")).to_contain_text("The policy ignores it.")
    page.get_by_label("Severity").select_option("severe")
    expect(page.locator(".preview .old")).to_contain_text("mild, exact")
    expect(page.locator(".preview .new")).to_contain_text("severe, exact")
    assert row() == before
    page.get_by_label("Word or phrase", exact=True).fill("")

    page.get_by_label("Search the words").fill("damned")
    expect(page.locator(".words tbody tr")).to_have_count(1)
    console.touch(console.button("Edit damn"))
    page.locator(".editor").get_by_label("Note").fill("=seen often")
    console.touch(page.locator(".editor").get_by_role("button", name="Put it live"))
    # The editor's preview shows the note too, before it is live.
    expect(page.locator(".editor")).to_have_count(0)
    expect(page.locator(".words td", has_text="=seen often")).to_be_visible()
    assert row() == before | {"note": "=seen often"}
    console.act("Undo")
    console.says("Undone")
    assert row() == before

    assert presend("words", "remove", "damn", "--bundle", console.bundle).returncode == 0
    console.touch(console.button("History"))
    latest = page.locator(".history .past").first
    expect(latest).to_contain_text("The command line stopped flagging damn")
    console.touch(latest.get_by_role("button", name="Undo this"))
    console.touch(latest.get_by_role("button", name="Put it live"))
    expect(page.locator(".history .past").first).to_contain_text("ana flagged damn")
    assert row() == before
