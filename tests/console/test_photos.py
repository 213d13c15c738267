import base64
import io

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from stand_ins import saved, stand_in, write_model


@pytest.fixture
def backend():
    return "sqlite"


@pytest.fixture
def origin(monkeypatch, tmp_path):
    stripes = np.zeros((600, 800, 3), np.uint8)
    stripes[..., 0], stripes[:, np.arange(800) // 20 % 2 == 0, 1] = 230, 200
    with stand_in((200, saved(Image.fromarray(stripes)))) as server:
        monkeypatch.setenv("PRESEND_IMAGE_PROVIDER", str(write_model(tmp_path / "model")))
        monkeypatch.setenv("PRESEND_MEDIA_ORIGINS", server.url)
        yield server


def test_a_photo_is_blurred_until_asked_for(origin, console):
    def contrast(name):
        source = console.page.get_by_alt_text(name, exact=True).get_attribute("src")
        return np.asarray(Image.open(io.BytesIO(base64.b64decode(source.split(",")[1]))))[
            ..., 1
        ].std()

    ids = {"member_id": "m1", "stage": "sent"}
    case_id = console.call("/v1/check/image", {"url": origin.url + "/a", **ids})["case_id"]
    assert (
        console.server.call(f"/console/api/photos/{case_id}", key=console.keys["backend"])[0] == 403
    )
    console.go(f"open?case={case_id}")
    assert contrast("The photo, blurred") < 10
    console.touch(console.button("Show the photo"))
    assert contrast("The photo") > 60
    assert console.page.get_by_alt_text("The photo").evaluate("image => image.naturalWidth") == 720
    assert console.page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    origin.answer = 404, b""
    console.touch(console.button("Blur the photo"))
    expect(console.page.locator(".photo")).to_contain_text("origin answered HTTP 404")
    expect(console.page.locator(".photo img")).to_have_count(0)
