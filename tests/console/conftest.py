import shutil
from dataclasses import dataclass
from functools import cache

import pytest
from playwright.sync_api import expect, sync_playwright

from presend.bundle.folder import Folder
from presend.review.intake import record_flagged
from presend.review.service import open_reviews
from serving import make_key, serving
from stack.toolchain import unavailable
from tables_from_template import make_table

expect.set_options(timeout=30_000)
SCREENS = {
    "desktop": {"viewport": {"width": 1360, "height": 820}},
    "tablet": {"viewport": {"width": 920, "height": 700}},
    "phone": {"viewport": {"width": 390, "height": 780}, "has_touch": True, "is_mobile": True},
}


@pytest.fixture(scope="module")
def browser():
    path = shutil.which("chromium") or unavailable("needs Chromium: apt-get install chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=["--disable-quic"])


@dataclass
class Console:
    """A moderator's browser on a server of its own, and the ways to set the scene."""

    page: object
    server: object
    reviews: object
    keys: dict
    check: object
    policy: object
    bundle: object
    is_phone: bool

    def record(self, text, member):
        return record_flagged(self.reviews, self.check(text), self.policy, member, None).id

    def call(self, path, body=None, by="backend", method=None):
        status, answer = self.server.call(path, body, self.keys[by], method)
        assert status == 200, answer
        return answer

    def member(self, member="m1"):
        found = self.call(f"/v1/members/{member}")
        return found["status"], found["points"]

    def cases(self, lane):
        return [case for page in self.reviews.repository.pages(lane) for case in page]

    def go(self, place):
        self.page.goto(f"{self.server.url}/console#{place}")

    def button(self, name):
        return self.page.get_by_role("button", name=name)

    def touch(self, control):
        control.tap() if self.is_phone else control.click()

    def act(self, name, key=None):
        """By touch on a phone, and otherwise by its key if it has one."""
        expect(self.button(name)).to_be_enabled()
        if key and not self.is_phone:
            self.page.keyboard.press(key)
        else:
            self.touch(self.button(name))

    def act_twice(self, name, key=None):
        """As a double tap does: at the same spot, whatever has come under it."""
        expect(self.button(name)).to_be_enabled()
        self.button(name).scroll_into_view_if_needed()
        box = self.button(name).bounding_box()
        spot = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        # The page's clock stands still, so that a busy machine can't make two acts of it.
        self.page.evaluate("() => { const now = performance.now(); performance.now = () => now; }")
        for _ in range(2):
            if self.is_phone:
                self.page.touchscreen.tap(*spot)
            else:
                self.page.keyboard.press(key) if key else self.page.mouse.click(*spot)
            self.page.wait_for_timeout(250)
        self.page.evaluate("() => { delete performance.now; dispatchEvent(new Event('online')); }")

    def poll(self):
        self.page.evaluate("dispatchEvent(new Event('online'))")

    def says(self, text, timeout=None):
        expect(self.page.locator(".toast")).to_contain_text(text, timeout=timeout)


@pytest.fixture(params=["sqlite", "dynamodb and s3"])
def backend(request):
    return request.param


@pytest.fixture(params=["desktop", "phone"])
def screen(request):
    return request.param


@pytest.fixture
def console(request, backend, screen, browser, tmp_path, starter, starter_bundle, moderator):
    if backend == "sqlite":
        store, bundle = str(tmp_path / "reviews.db"), tmp_path / "bundle"
        Folder(bundle).write(starter)
    else:
        bundle, store = f"s3://{request.getfixturevalue('bucket')}", make_table()
    roles = {"backend": "backend", "ana": "moderator", "ben": "moderator"}
    keys = {name: make_key(tmp_path / "keys.json", name, role) for name, role in roles.items()}
    places = "--keys", tmp_path / "keys.json", "--store", store, "--bundle", bundle
    with serving(tmp_path, *places, PRESEND_RELOAD_SECONDS="0.5") as server:
        page, errors = browser.new_page(**SCREENS[screen]), []
        page.on("pageerror", lambda error: errors.append(error))
        page.goto(server.url + "/console#try")
        page.get_by_label("Moderator key").fill(keys["ana"])
        page.keyboard.press("Enter")
        expect(page.locator("nav")).to_be_visible()
        parts = open_reviews(store), keys, cache(moderator.check), starter_bundle.policy, bundle
        yield Console(page, server, *parts, screen == "phone")
        page.close()
    assert errors == []
