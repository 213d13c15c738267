import os
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import expect

from presend.bundle.folder import Folder
from serving import make_key, serving

MARKUP = '<img src=x onerror="document.title=1"><b>'


@pytest.fixture
def page(browser):
    page, errors = browser.new_page(viewport={"width": 1360, "height": 820}), []
    page.on("pageerror", lambda error: errors.append(error))
    yield page
    page.close()
    assert errors == []


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("demo"), command="demo") as server:
        yield server


def test_flag_review_appeal_overturn(page, tmp_path, starter):
    keys = tmp_path / "keys.json"
    backend, ana = make_key(keys, "chat", "backend"), make_key(keys, "ana", "moderator")
    Folder(tmp_path / "bundle").write(starter)
    places = "--keys", keys, "--store", tmp_path / "r.db", "--bundle", tmp_path / "bundle"
    with serving(tmp_path, *places) as server:

        def send(message):
            body = {"message": message, "member_id": MARKUP, "stage": "sent"}
            body["context"] = [{"from": "recipient", "text": f"{MARKUP} hi"}]
            return server.call("/v1/check", body, backend)[1]

        case_id = send(f"😀 {MARKUP} he told me to kys")["case_id"]
        page.goto(server.url + "/console")
        page.get_by_label("Moderator key").fill(backend)
        page.keyboard.press("Enter")
        expect(page.locator(".error")).to_contain_text("moderator role")
        page.get_by_label("Moderator key").fill(ana)
        page.keyboard.press("Enter")

        expect(page.locator(".message")).to_have_text(f"😀 {MARKUP} he told me to kys")
        expect(page.locator(".message mark.word")).to_have_text("kys")
        expect(page.locator(".conversation .recipient")).to_contain_text(f"{MARKUP} hi")
        page.keyboard.press("c")
        expect(page.locator(".detail").get_by_text("The queue is clear")).to_be_visible()
        assert send("kys")["member"]["status"] == "restricted"

        appeal = {"member_id": MARKUP, "case_id": case_id, "reason": f"{MARKUP} a quote"}
        server.call("/v1/appeals", appeal, backend)
        page.get_by_role("link", name="Appeals").click()
        expect(page.locator("blockquote")).to_have_text(appeal["reason"])
        expect(page.locator(".timeline")).to_contain_text("ana confirmed it")
        expect(page.locator(".member-panel")).to_contain_text("Restricted by the system")
        assert (page.locator("main img, main b").count(), page.title()) == (0, "presend console")
        expect(page.get_by_role("button", name="Uphold appeal")).to_be_enabled()
        page.keyboard.press("d")
        expect(page.locator(".detail").get_by_text("No appeals are waiting")).to_be_visible()
        assert server.call("/v1/appeals", appeal, backend)[1]["outcome"] == "upheld"
        assert send("hello")["action"] == "allow"

        page.get_by_role("link", name="Words").click()
        page.get_by_label("Word or phrase", exact=True).fill("zorb*")
        expect(page.locator(".preview")).to_contain_text("1 added")
        assert send("zorblax")["verdict"] != "inappropriate"
        page.get_by_role("button", name="Put it live").click()
        page.get_by_role("button", name="History").click()
        expect(page.get_by_text("ana flagged zorb*")).to_be_visible()
        assert send("zorblax")["verdict"] == "inappropriate"


def test_the_demo_shows_every_view_and_loads_nothing_from_elsewhere(page, demo):
    requested = []
    page.on("request", lambda request: requested.append(request.url))
    page.goto(demo.url + "/console")
    page.locator(".row", has_text="which gym").click()
    expect(page.locator(".history .past")).to_have_count(2)
    if path := os.environ.get("SCREENSHOT"):
        page.screenshot(path=path)
    page.get_by_role("link", name="Insights").click()
    expect(page.locator(".tile", has_text="Models overturned")).to_contain_text("%")
    expect(page.locator(".chart")).not_to_have_count(0)
    page.get_by_role("link", name="Try a message").click()
    page.get_by_label("Message", exact=True).fill("cd 😀 sh1t")
    expect(page.locator("mark.word")).to_have_text("sh1t")
    assert all(url.startswith(demo.url + "/console") for url in requested)


def test_the_slower_of_two_moderators_is_told(page, demo):
    page.goto(demo.url + "/console#appeals")
    expect(page.locator(".decide")).to_be_visible()
    case = demo.call("/console/api/cases?lane=appealed")[1]["cases"][0]
    decision = {"status": "confirmed", "revision": case["revision"]}
    demo.call(f"/console/api/cases/{case['id']}/decision", decision)
    page.keyboard.press("d")
    expect(page.locator(".toast")).to_contain_text("Not saved: local has already confirmed")


class _BlankPage(BaseHTTPRequestHandler):
    def do_GET(self):
        self.send_response(200)
        self.send_header("Content-Type", "text/html")
        self.end_headers()


def test_another_page_in_the_browser_cannot_drive_the_server(page, demo):
    post = """url => fetch(url + '/console/api/restrict', {
        method: 'POST', mode: 'no-cors', body: '{"member_id": "m9", "hours": 1}',
    }).then(() => 0, () => 0)"""

    def status():
        return demo.call("/v1/members/m9")[1]["status"]

    with ThreadingHTTPServer(("127.0.0.1", 0), _BlankPage) as other:
        threading.Thread(target=other.serve_forever, daemon=True).start()
        page.goto(f"http://127.0.0.1:{other.server_port}")
        page.evaluate(post, demo.url)
        other.shutdown()
    assert status() == "good"
    page.goto(demo.url + "/console")
    page.evaluate(post, demo.url)
    assert status() == "restricted"
