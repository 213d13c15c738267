import base64
import json
import socket
import subprocess
import sys

import numpy as np
import pytest
from openai import BadRequestError, OpenAI
from PIL import Image

from presend.review.export import decided_rows
from serving import make_key, serving
from stand_ins import BLUE, RED, picture, saved

CHECK, SCORE = "/v1/check/image", "/antispam/scoreImage"


def data_url(data):
    return "data:image/png;base64," + base64.b64encode(data).decode()


@pytest.fixture
def photos(deploy, model, origin):
    return deploy(recording=True, image_provider=model, media_origins=origin.url)


def test_with_no_provider_nothing_is_fetched_and_no_photo_is_clean(deploy, origin, presend):
    deployment, url = deploy(media_origins=origin.url), origin.url + "/blue.png"
    for path, body in {CHECK: {"url": url}, SCORE: {"mediaUrl": url}}.items():
        status, code, message = deployment.error(path, body)
        assert (status, code) == (409, "images_off")
        assert "PRESEND_IMAGE_PROVIDER" in message
    done = presend("check", "--image", "any.png")
    assert (done.returncode, done.stdout, origin.seen) == (1, "", [])


def test_the_text_function_imports_nothing_for_photos_or_vendors():
    code = (
        "import sys; from presend.lambdas.http import _app; _app(); "
        "print([m for m in sys.modules if m.startswith(("
        "'PIL', 'maxminddb', 'presend.images', 'presend.providers'))])"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "[]\n"


def test_the_routes_and_the_command_agree(photos, origin, presend, tmp_path):
    by_url = photos.ok(CHECK, {"url": origin.url + "/red.png"})
    assert (by_url["verdict"], by_url["action"]) == ("potentially_inappropriate", "block")
    for encode in base64.b64encode, base64.encodebytes, base64.urlsafe_b64encode:
        assert photos.ok(CHECK, {"base64": encode(picture(RED)).decode().rstrip("=")}) == by_url
    (tmp_path / "red").write_bytes(picture(RED))
    assert json.loads(presend("check", "--image", tmp_path / "red", "--json").stdout) == by_url
    red, blue = (photos.ok(SCORE, {"mediaUrl": f"{origin.url}/{c}.png"}) for c in ("red", "blue"))
    assert (red["isSpam"], blue["isSpam"]) == (True, False)
    assert red["confidence"] == {
        "score": by_url["categories"]["nudity"],
        "sources": by_url["sources"],
    }


@pytest.mark.parametrize(
    ("body", "status", "code"),
    [
        ({}, 400, "invalid_request"),
        ({"url": "a", "base64": "b"}, 400, "invalid_request"),
        ({"url": "a" * 5_000}, 400, "invalid_request"),
        ({"base64": "", "policy": "nope"}, 400, "invalid_request"),
        ({"url": ""}, 400, "origin_not_allowed"),
        ({"base64": "%%é"}, 400, "invalid_image"),
        ({"base64": "aGVsbG8="}, 400, "invalid_image"),
        ({"base64": "A" * 9_000_000}, 413, "body_too_large"),
        ({"base64": "", "more": [0] * 1_000_000}, 413, "body_too_large"),
    ],
)
def test_a_bad_request_is_named(photos, body, status, code):
    assert photos.error(CHECK, body)[:2] == (status, code)


def test_the_policy_decides_and_rules_about_words_leave_photos_alone(deploy, model):
    policy = """
    [images.nudity]
    block = "never"
    [[rules]]
    name = "no-phone"
    when = { phone = false }
    action = "block"
    [[rules]]
    name = "nudes"
    when = { nudity = true }
    notices = ["asked_to_stop"]
    """
    deployment = deploy(policy, image_provider=model)
    red, blue = (deployment.ok(CHECK, {"url": data_url(picture(c))}) for c in (RED, BLUE))
    assert (red["action"], red["rules"], len(red["notices"])) == ("review", ["nudes"], 1)
    assert (blue["verdict"], blue["rules"]) == ("appropriate", [])
    assert (
        deployment.ok(CHECK, {"url": data_url(picture(RED)), "policy": "adult"})["action"] == "warn"
    )


def test_a_case_holds_the_address_and_findings_but_no_bytes_and_no_strike(photos, origin, tmp_path):
    url, ids = origin.url + "/red.png?sig=1", {"member_id": "m1", "message_id": "a"}
    assert "case_id" not in photos.ok(CHECK, {"url": url, **ids})
    assert not photos.ok(CHECK, {"url": origin.url + "/blue.png", "stage": "sent"})["recorded"]
    case_id = photos.ok(CHECK, {"url": url, "stage": "sent", **ids})["case_id"]
    assert (
        photos.ok(SCORE, {"mediaUrl": url, "memberId": "m1", "messageId": "a"})["caseId"] == case_id
    )
    inline = photos.ok(CHECK, {"url": data_url(picture(RED)), "stage": "sent"})["case_id"]
    case = photos.ok(f"/console/api/cases/{case_id}")
    assert (case["photo_address"], case["strike"], case["notes"]) == (url, None, [])
    assert case["finding"]["categories"] == ["nudity"]
    assert photos.ok(f"/console/api/cases/{inline}")["photo_address"] is None
    stored = b"".join(path.read_bytes() for path in tmp_path.glob("reviews.db*"))
    assert url.encode() in stored
    assert not any(part[:24] in stored for part in (picture(RED), base64.b64encode(picture(RED))))

    photos.ok(f"/console/api/cases/{case_id}/decision", {"status": "confirmed", "revision": 0})
    assert photos.ok("/v1/members/m1")["points"] == 2
    assert "the photo in your message" in photos.ok(f"/v1/cases/{case_id}/statement")["text"]
    assert list(decided_rows(photos.reviews.repository)) == []
    assert not photos.ok(f"/console/api/photos/{case_id}")["has_changed"]
    origin.files["/red.png"] = origin.files["/blue.png"]
    assert photos.ok(f"/console/api/photos/{case_id}")["has_changed"]
    photos.ok("/v1/members/m1", method="DELETE")
    assert photos.call(f"/console/api/photos/{case_id}")[0] == 404


def test_a_server_takes_a_large_photo_from_openais_client_but_not_without_a_key(model, tmp_path):
    noise = np.random.default_rng(0).integers(0, 60, (700, 700, 3), np.uint8) + np.uint8(
        [190, 0, 0]
    )
    red = {"type": "image_url", "image_url": {"url": data_url(saved(Image.fromarray(noise)))}}
    blue = {"type": "image_url", "image_url": {"url": data_url(picture(BLUE))}}
    key = make_key(keys := tmp_path / "keys.json", "chat", "backend")
    with serving(tmp_path, "--keys", keys, PRESEND_IMAGE_PROVIDER=str(model)) as server:
        create = OpenAI(base_url=server.url + "/v1", api_key=key).moderations.create
        (alone,) = create(input=[red]).results
        assert (alone.flagged, alone.categories.sexual) == (True, True)
        assert alone.category_applied_input_types.sexual == ["image"]
        (both,) = create(input=[blue, {"type": "text", "text": "I hate you"}]).results
        assert (both.flagged, both.categories.sexual) == (True, False)
        assert both.category_applied_input_types.sexual == ["text", "image"]
        assert not create(input=[blue]).results[0].flagged
        with pytest.raises(BadRequestError, match="only one image") as raised:
            create(input=[blue, blue])
        assert raised.value.code == "too_many_images"
        with socket.create_connection(server.address, 10) as caller:
            caller.sendall(
                f"POST {CHECK} HTTP/1.1\r\nHost: a\r\nContent-Length: 5000000\r\n\r\n".encode()
            )
            assert caller.recv(12) == b"HTTP/1.1 401"
        assert server.call("/v1/check", {"message": "a" * 300_000}, key)[0] == 413
