import json
from collections import Counter

import pytest

from made_up import http_event, make_app
from presend.bundle.folder import Folder, starter_folder
from presend.bundle.live import LoadedBundles
from presend.bundle.loaded import Bundle
from presend.bundle.manifest import POLICY
from presend.review.service import open_reviews
from stand_ins import BLUE, RED, picture, stand_in, write_model


class Deployment:
    def __init__(self, app):
        self.app, self.reviews, self.counts = app, app.resources.reviews, Counter()

    def call(self, path, body=None, method=None, query=None):
        event = http_event(path, body, method) | {"queryStringParameters": query}
        response, outcome = self.app.handle(event)
        self.counts += outcome.counts
        return response["statusCode"], json.loads(response["body"])

    def ok(self, path, body=None, **more):
        status, answer = self.call(path, body, **more)
        assert status == 200, answer
        return answer

    def error(self, path, body):
        status, answer = self.call(path, body)
        assert list(answer) == ["error"]
        return status, answer["error"]["code"], answer["error"]["message"]


@pytest.fixture
def deploy(monkeypatch, tmp_path, starter, starter_bundle):
    """Settings are given without their PRESEND_, in lower case."""

    def start(policy=None, recording=False, **settings):
        for name, value in settings.items():
            monkeypatch.setenv(f"PRESEND_{name.upper()}", str(value))
        reviews = open_reviews(str(tmp_path / "reviews.db")) if recording else None
        app, bundle = make_app(Folder(starter_folder()), reviews=reviews), starter_bundle
        if policy:
            bundle = Bundle(starter.changed({POLICY: policy.encode()}), starter_bundle)
        app.resources.bundles.get = lambda *_: LoadedBundles(bundle)
        return Deployment(app)

    return start


@pytest.fixture(scope="session")
def model(tmp_path_factory):
    return write_model(tmp_path_factory.mktemp("model"))


@pytest.fixture
def origin():
    files = {"/red.png": (200, picture(RED)), "/blue.png": (200, picture(BLUE))}
    with stand_in(lambda seen: files.get(seen.path, (404, b"gone"))) as server:
        server.files = files
        yield server


@pytest.fixture
def logs(monkeypatch, caplog):
    """All that is logged: our own lines, and every library's at any level."""
    lines = []

    class Recorder:
        def error(self, *what, **more):
            lines.append(repr((what, more)))

    monkeypatch.setattr("presend.runtime.telemetry.logger", Recorder)
    caplog.set_level("DEBUG")
    return lambda: "\n".join(lines) + caplog.text
