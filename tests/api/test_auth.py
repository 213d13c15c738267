import pytest

from made_up import http_event, make_app
from presend.bundle.folder import Folder, starter_folder
from presend.keys.locations import locate_keys

HELLO = {"message": "hello"}


@pytest.fixture(params=["s3", "file"])
def keys(request, tmp_path):
    if request.param == "file":
        return str(tmp_path / "keys.json")
    return f"s3://{request.getfixturevalue('bucket')}"


def keyed_app(keys):
    return make_app(Folder(starter_folder()), locate_keys(keys), 0)


def test_a_key_admits_until_it_is_revoked(send, presend, keys):
    app = keyed_app(keys)

    def status(headers):
        return send(http_event("/classify", HELLO, headers=headers), app)[0]

    assert status({"x-api-key": "psk_before_any_key"}) == 401
    secret = presend("keys", "create", keys, "--name", "web").stdout.strip()
    assert status({"Authorization": f"Bearer {secret}"}) == status({"X-Api-Key": secret}) == 200
    refused = [{}, {"x-api-key": secret[:-1]}, {"authorization": secret}, {"x-api-key": "é\ud83d"}]
    assert [status(headers) for headers in refused] == [401] * 4

    stored = locate_keys(keys).read()
    assert secret.encode() not in stored.to_bytes()
    assert status({"x-api-key": stored.keys[0].sha256}) == 401
    assert presend("keys", "list", keys).stdout.split()[:2] == ["web", "backend"]
    assert "already a key" in presend("keys", "create", keys, "--name", "web").stderr

    presend("keys", "revoke", keys, "web")
    assert status({"x-api-key": secret}) == 401


def test_keys_that_cannot_be_read_admit_nobody(send, presend, tmp_path):
    path = tmp_path / "keys.json"
    event = http_event(
        "/classify", HELLO, headers={"x-api-key": presend("keys", "create", path).stdout}
    )
    app = keyed_app(str(path))
    assert send(event, app)[0] == 200
    path.write_text("{")
    assert send(event, app)[0] == 503


@pytest.mark.parametrize(
    ("event", "status"),
    [
        (http_event("/health"), 200),
        (http_event("/openapi.json"), 200),
        (http_event("/v1/check", HELLO), 401),
        (http_event("/health/../classify", HELLO), 401),
        (http_event("/classify", HELLO, authorizer={"jwt": {"claims": {"sub": "m1"}}}), 401),
        (http_event("/app/classify", HELLO, authorizer={"jwt": {"claims": {"sub": "m1"}}}), 200),
        (http_event("/app/v1/check", HELLO, authorizer={"claims": {"sub": "m1"}}), 200),
        (http_event("/app/v1/check", HELLO, authorizer={"jwt": {"claims": {}}}), 401),
        (http_event("/app/classify", HELLO, headers={"authorization": "Bearer a.b.c"}), 401),
    ],
)
def test_what_is_open_without_a_key(send, tmp_path, event, status):
    assert send(event, keyed_app(str(tmp_path / "keys.json")))[0] == status
