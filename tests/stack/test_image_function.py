"""The built image function, with the settings that the template gives it."""

import base64
import os

import pillow_heif

from made_up import http_event
from serving import make_key
from stack.cloudformation import Stack
from stack.emulator import emulate
from stand_ins import BLUE, RED, picture, write_model


def test_it_fits_into_lambda_and_the_text_function_holds_none_of_it(build):
    files = (path for path in (build.parent / "ImageFunction").rglob("*") if path.is_file())
    assert sum(path.stat().st_size for path in files) <= 245 * 2**20
    for name in "PIL", "pillow_heif", "presend/images", "botocore/data/rekognition":
        assert (build.parent / "ImageFunction" / name).is_dir()
        assert not (build / name).exists()


def test_it_judges_each_format_from_the_media_bucket(
    build, template, s3, bucket, offline_environment, tmp_path
):
    pillow_heif.register_heif_opener()
    model = write_model(tmp_path / "model")
    for path in filter(os.path.isfile, model.rglob("*")):
        s3.upload_file(path, bucket, f"image-model/{path.relative_to(model)}")
    key = {"x-api-key": make_key(f"s3://{bucket}", "chat", "backend")}
    stack = Stack(template, ImageProvider="local", MediaBucket=f"{bucket}/media", Bucket=bucket)
    settings = stack.properties("ImageFunction")
    variables = {name: str(value) for name, value in settings["Environment"]["Variables"].items()}
    places = build.parent / "ImageFunction", settings["Handler"]
    with emulate(*places, variables | offline_environment, tmp_path / "log") as function:
        for kind in "JPEG", "PNG", "WEBP", "GIF", "HEIF":
            s3.put_object(Bucket=bucket, Key="media/zebra", Body=picture(RED, kind))
            body = {"mediaUrl": f"s3://{bucket}/media/zebra"}
            status, answer = function.invoke(http_event("/antispam/scoreImage", body, headers=key))
            assert (status, answer.get("isSpam")) == (200, True), answer
        url = "data:image/png;base64," + base64.b64encode(picture(BLUE)).decode()
        parts = [
            {"type": "image_url", "image_url": {"url": url}},
            {"type": "text", "text": "I hate you"},
        ]
        _, answer = function.invoke(http_event("/v1/moderations", {"input": parts}, headers=key))
        assert answer["results"][0]["flagged"]
        assert function.invoke(http_event("/antispam/scoreImage", body))[0] == 401
        assert "zebra" not in function.logs()
