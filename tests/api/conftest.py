import json

import pytest

from made_up import make_app
from presend.bundle.folder import Folder, starter_folder


@pytest.fixture(scope="session")
def open_app():
    return make_app(Folder(starter_folder()), None, 60)


@pytest.fixture
def send(open_app):
    def run(event, app=open_app):
        response, _ = app.handle(event)
        assert response["headers"]["Content-Type"] == "application/json"
        return response["statusCode"], json.loads(response["body"])

    return run
