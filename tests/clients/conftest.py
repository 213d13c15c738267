"""One server with keys on, for the vendors' own clients to call."""

import pytest

from serving import make_key, serving


@pytest.fixture(scope="package")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("clients")


@pytest.fixture(scope="package")
def key(folder):
    return make_key(folder / "keys.json", "backend", "backend")


@pytest.fixture(scope="package")
def server(folder, key):
    places = "--keys", folder / "keys.json", "--store", folder / "reviews.db"
    with serving(folder, *places, POWERTOOLS_LOG_LEVEL="DEBUG") as running:
        yield running


@pytest.fixture
def broken_server(tmp_path):
    (tmp_path / "keys.json").write_text("{")
    with serving(tmp_path, "--keys", tmp_path / "keys.json") as running:
        yield running


@pytest.fixture(autouse=True)
def no_proxy(monkeypatch):
    for name in ("NO_PROXY", "no_proxy"):
        monkeypatch.setenv(name, "127.0.0.1")
