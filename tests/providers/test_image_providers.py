import base64
import hashlib
import io
import os
import subprocess
import sys

import boto3
import pytest
from botocore.stub import ANY, Stubber
from PIL import Image

from presend.errors import ProviderError, SettingsError
from presend.images.fetching import Fetcher
from presend.images.origins import Origins
from presend.images.scanner import Scanner, open_scanner
from stand_ins import BLUE, RED, closed_url, picture, safe_search, saved, stand_in, write_model

CHECK = "/v1/check/image"
PHOTO = {"base64": base64.b64encode(picture(RED, size=(3000, 40))).decode()}
SOFT = "Non-Explicit Nudity of Intimate parts and Kissing"


def labels(*line, confidence=97.0):
    parents = ("", *line)
    return [
        {"Name": name, "ParentName": parents[n], "TaxonomyLevel": n + 1, "Confidence": confidence}
        for n, name in enumerate(line)
    ]


@pytest.fixture
def rekognition(deploy):
    deployment = deploy(image_provider="rekognition")
    with Stubber(deployment.app.resources.scanner.provider.client) as stubber:
        yield deployment, stubber
        stubber.assert_no_pending_responses()


@pytest.mark.parametrize(
    ("found", "default", "strict"),
    [
        ([], "allow", "allow"),
        (labels("Alcohol", "Alcoholic Beverages"), "allow", "allow"),
        (labels("Swimwear or Underwear", "Male Swimwear or Underwear"), "allow", "warn"),
        (labels(SOFT, "Non-Explicit Nudity", "Bare Back"), "allow", "warn"),
        (labels(SOFT, "Non-Explicit Nudity", "Implied Nudity"), "warn", "review"),
        (labels("Explicit", "Explicit Nudity", "A Label To Come"), "block", "block"),
        (labels("Explicit", confidence=65.0), "review", "review"),
        (labels("Violence", "Weapons"), "review", "block"),
        (labels("Hate Symbols", "Extremist"), "block", "block"),
    ],
)
def test_rekognitions_labels_become_actions(rekognition, found, default, strict):
    deployment, stubber = rekognition
    for policy, action in {"default": default, "strict": strict}.items():
        expected = {"Image": {"Bytes": ANY}, "MinConfidence": 20}
        stubber.add_response("detect_moderation_labels", {"ModerationLabels": found}, expected)
        assert deployment.ok(CHECK, PHOTO | {"policy": policy})["action"] == action


def test_rekognition_gets_a_jpeg_within_its_limits(rekognition):
    deployment, stubber = rekognition
    sent = []
    stubber.client.meta.events.register(
        "provide-client-params", lambda params, **_: sent.append(params["Image"]["Bytes"])
    )
    stubber.add_response("detect_moderation_labels", {"ModerationLabels": []})
    deployment.ok(CHECK, PHOTO)
    image = Image.open(io.BytesIO(sent[0]))
    assert (image.format, image.size) == ("JPEG", (1024, 80))


@pytest.mark.parametrize(
    "code",
    [
        "ThrottlingException",
        "AccessDeniedException",
        "InternalServerError",
        "InvalidImageFormatException",
    ],
)
def test_rekognitions_errors_are_named(rekognition, code):
    deployment, stubber = rekognition
    stubber.add_client_error("detect_moderation_labels", code)
    status, name, message = deployment.error(CHECK, PHOTO)
    assert (status, name, deployment.counts["ProviderFailures"]) == (503, "provider_failed", 1)
    assert code in message


@pytest.fixture
def vision(deploy):
    with stand_in(safe_search()) as server:
        settings = {"vision_key": "k-zebra", "vision_url": server.url + "/v1"}
        yield deploy(image_provider="vision", **settings), server


def test_vision_gets_a_small_copy_and_its_likelihoods_become_actions(vision):
    deployment, server = vision
    for word, action in {"POSSIBLE": "allow", "LIKELY": "review", "VERY_LIKELY": "block"}.items():
        server.answer = safe_search(adult=word)
        answer = deployment.ok(CHECK, PHOTO)
        assert (answer["action"], answer["sources"]) == (
            action,
            [{"name": "vision", "reasons": [f"adult: {word}"]}],
        )
    assert set(answer["categories"]) == {"nudity", "suggestive", "violence"}
    seen = server.seen[0]
    assert (seen.path, seen.query) == ("/v1/images:annotate", {"key": "k-zebra"})
    (request,) = seen.json["requests"]
    assert request["features"] == [{"type": "SAFE_SEARCH_DETECTION"}]
    assert Image.open(io.BytesIO(base64.b64decode(request["image"]["content"]))).width == 1024


BILLING = {"status": "PERMISSION_DENIED", "details": [{"reason": "BILLING_DISABLED"}]}
CLEAN = safe_search()[1]["responses"][0]


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        ((429, {"error": {"status": "RESOURCE_EXHAUSTED"}}), "throttling"),
        ((403, {"error": BILLING | {"message": "key k-zebra"}}), "BILLING_DISABLED"),
        ((503, b"<html>"), "HTTP 503"),
        ((302, b"", {"Location": "/elsewhere"}), "HTTP 302"),
        ((200, {"responses": [{"error": {"code": 3, "message": "k-zebra"}}]}), "INVALID_ARGUMENT"),
        ((200, {"responses": [CLEAN | {"error": {"code": 14}}]}), "UNAVAILABLE"),
        ((200, {"responses": [{}]}), "no likelihood"),
        (safe_search(adult="UNKNOWN"), "no likelihood"),
        ((200, b"<html>"), "other than its JSON"),
    ],
)
def test_visions_errors_are_named_and_never_clean(vision, logs, answer, cause):
    deployment, server = vision
    server.answer = answer
    status, _, message = deployment.error(
        "/antispam/scoreImage", {"mediaUrl": "data:;base64," + PHOTO["base64"]}
    )
    assert (status, len(server.seen)) == (503, 1)
    assert cause in message
    assert cause in logs()
    assert "zebra" not in message + logs()


def test_a_provider_that_is_slow_or_down_is_named(vision, deploy):
    deployment, server = vision
    server.answer = server.hang
    impatient = Scanner(deployment.app.resources.scanner.provider, Fetcher(Origins("")), 0.2)
    with pytest.raises(ProviderError, match="too slow"):
        impatient.scan(picture(RED))
    assert "could not be reached" in deploy(vision_url=closed_url()).error(CHECK, PHOTO)[2]


def test_an_animation_fails_if_one_of_its_frames_does(vision):
    deployment, server = vision
    answers = iter([safe_search(), (500, {})])
    server.answer = lambda _: next(answers)
    blue, red = (Image.new("RGB", (9, 9), colour) for colour in (BLUE, RED))
    gif = saved(blue, "GIF", save_all=True, append_images=[red])
    assert deployment.error(CHECK, {"base64": base64.b64encode(gif).decode()})[0] == 503


def test_a_key_comes_from_secrets_manager(vision, deploy, bucket, logs):
    _, server = vision
    deployment = deploy(vision_key=f"secretsmanager:{bucket}/vision")
    assert "ResourceNotFoundException" in deployment.error(CHECK, PHOTO)[2]
    boto3.client("secretsmanager").create_secret(Name=f"{bucket}/vision", SecretString="zebra\n")
    deployment.ok(CHECK, PHOTO)
    assert [seen.query for seen in server.seen] == [{"key": "zebra"}]
    assert "zebra" not in logs()


def test_a_local_model_is_read_from_a_folder_or_from_s3(model, s3, bucket):
    for path in filter(os.path.isfile, model.rglob("*")):
        s3.upload_file(path, bucket, f"model/{path.relative_to(model)}")
    for location in str(model), f"s3://{bucket}/model":
        red, blue = (open_scanner(location).scan(picture(colour)) for colour in (RED, BLUE))
        # The logits differ by three times the gap between the normalised channels.
        assert red.categories == {
            "nudity": pytest.approx(1 / (1 + 2.71828 ** (-3 * 210 / 127.5)), abs=1e-3)
        }
        assert (red.labels, blue.labels) == (("nsfw",), ())


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("config.json", '{"id2label": {"0": "cat", "1": "dog"}}', "would pass every photo"),
        ("config.json", '{"id2label": {"0": "nsfw"}}', "one number for each"),
        ("config.json", "{}", "id2label"),
        ("preprocessor_config.json", '{"size": 99}', "the image model failed"),
        ("onnx/model.onnx", "version https://git-lfs", "not a model"),
        ("onnx/model.onnx", "", "has none of"),
    ],
)
def test_a_model_that_could_not_judge_is_refused_at_start(tmp_path, name, content, cause):
    (write_model(tmp_path) / name).write_text(content)
    with pytest.raises(SettingsError, match=cause):
        open_scanner(str(tmp_path))


def test_a_model_is_downloaded_from_the_hub_by_name(model, tmp_path):
    def hub(seen):
        path = model / seen.path.removeprefix("/team/model/resolve/v2/").lstrip("/")
        if not path.is_file():
            return 404, b"", {"X-Error-Code": "EntryNotFound", "X-Repo-Commit": "a" * 40}
        data = path.read_bytes()
        return 200, data, {"ETag": hashlib.sha1(data).hexdigest(), "X-Repo-Commit": "a" * 40}

    (tmp_path / "red.png").write_bytes(picture(RED))
    own = {name: value for name, value in os.environ.items() if not name.startswith("HF_")}
    with stand_in(hub) as server:
        own |= {
            "HF_ENDPOINT": server.url,
            "HF_HOME": str(tmp_path),
            "HF_HUB_DISABLE_TELEMETRY": "1",
        }
        done = subprocess.run(
            [sys.executable, "-m", "presend_cli", "check", "--image", tmp_path / "red.png"],
            env=own | {"PRESEND_IMAGE_PROVIDER": "team/model@v2"},
            capture_output=True,
            text=True,
        )
    assert done.stdout == "Potentially Inappropriate (nudity 0.99; action: block)\n", done.stderr
