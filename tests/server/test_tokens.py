"""Members' JWTs, from an issuer of our own on loopback."""

import hashlib
import hmac
import json
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import jwt
import pytest
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import Encoding, PublicFormat
from jwt.algorithms import ECAlgorithm, RSAAlgorithm
from jwt.utils import base64url_encode

from made_up import Clock
from presend.errors import RequestError
from presend.server.tokens import Tokens
from serving import make_key, serving

RSA, OTHER = (rsa.generate_private_key(65_537, 2_048) for _ in range(2))
EC = ec.generate_private_key(ec.SECP256R1())
SHARED = b"a made-up secret that anyone can read"


class _Issuer(BaseHTTPRequestHandler):
    def do_GET(self):
        issuer = self.server
        issuer.calls += 1
        about = {"issuer": issuer.url, "jwks_uri": f"{issuer.url}/keys"}
        self.send_response(200 if issuer.keys else 503)
        self.end_headers()
        self.wfile.write(
            json.dumps({"keys": issuer.keys} if self.path == "/keys" else about).encode()
        )

    def log_message(self, *_):
        pass


def published(key, name):
    algorithm = ECAlgorithm if key is EC else RSAAlgorithm
    return algorithm.to_jwk(key.public_key(), as_dict=True) | {"kid": name}


@pytest.fixture
def issuer():
    with ThreadingHTTPServer(("127.0.0.1", 0), _Issuer) as server:
        server.url, server.calls = f"http://127.0.0.1:{server.server_port}", 0
        shared = {"kty": "oct", "kid": "shared", "k": base64url_encode(SHARED).decode()}
        server.keys = [published(RSA, "rsa"), published(EC, "ec"), shared, {"kty": "new"}]
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()


def token(issuer, key=RSA, algorithm="RS256", kid="rsa", **changes):
    claims = {"iss": issuer.url, "aud": "app", "sub": "m1", "exp": time.time() + 600} | changes
    claims = {name: value for name, value in claims.items() if value is not None}
    return "Bearer " + jwt.encode(claims, key, algorithm, {"kid": kid})


def signed_with_the_public_key(issuer):
    start = token(issuer, SHARED, "HS256").removeprefix("Bearer ").rpartition(".")[0]
    secret = RSA.public_key().public_bytes(Encoding.PEM, PublicFormat.SubjectPublicKeyInfo)
    signature = hmac.new(secret, start.encode(), hashlib.sha256).digest()
    return f"Bearer {start}.{base64url_encode(signature).decode()}"


def outcome(tokens, header):
    try:
        return tokens.subject(header)
    except RequestError as error:
        return error.code


def test_only_the_issuers_own_tokens_for_this_audience_are_taken(issuer):
    tokens = Tokens(issuer.url, ["web", "app"])
    good = [
        token(issuer),
        token(issuer, EC, "ES256", "ec"),
        token(issuer, aud=["other", "web"]),
        token(issuer, aud=None, client_id="app"),
    ]
    assert [outcome(tokens, each) for each in good] == ["m1"] * 4
    bad = {
        "none": token(issuer, None, "none"),
        "another algorithm": token(issuer, algorithm="RS512"),
        "the public key as a secret": signed_with_the_public_key(issuer),
        "a published secret": token(issuer, SHARED, "HS256", "shared"),
        "another key's name": token(issuer, kid="ec"),
        "another key": token(issuer, OTHER),
        "expired": token(issuer, exp=time.time() - 60),
        "not yet valid": token(issuer, nbf=time.time() + 600),
        "no expiry": token(issuer, exp=None),
        "no subject": token(issuer, sub=None),
        "another issuer": token(issuer, iss=issuer.url[:-1]),
        "another audience": token(issuer, aud="other", client_id="app"),
        "no audience": token(issuer, aud=None),
        "an odd audience": token(issuer, aud=[{}]),
        **{text: text for text in ("", "Bearer", "Bearer a.b.c", "Basic é", "Bearer é.é.é")},
    }
    assert {name: outcome(tokens, each) for name, each in bad.items()} == dict.fromkeys(
        bad, "unauthorized"
    )


def test_keys_are_renewed_without_a_flood_and_outlast_an_outage(issuer):
    clock = Clock()
    tokens, new = Tokens(issuer.url, ["app"], clock), token(issuer, OTHER, kid="new")
    assert ({outcome(tokens, new) for _ in range(20)}, issuer.calls) == ({"unauthorized"}, 2)
    issuer.keys = [published(OTHER, "new")]
    clock.now += 3
    assert [outcome(tokens, each) for each in (new, token(issuer))] == ["m1", "unauthorized"]
    issuer.keys = None
    clock.now += 3_600
    assert outcome(tokens, new) == "m1"
    clock.now += 6 * 3_600
    assert outcome(tokens, new) == "unavailable"


def test_a_member_reaches_the_apps_routes_and_no_others(issuer, tmp_path):
    key = make_key(tmp_path / "keys.json", "chat", "backend")
    places = "--keys", tmp_path / "keys.json", "--store", tmp_path / "r.db"
    settings = {"PRESEND_JWT_ISSUER": issuer.url, "PRESEND_JWT_AUDIENCE": "web, app"}
    member, body = token(issuer).removeprefix("Bearer "), {"message": "kys", "stage": "sent"}
    with serving(tmp_path, *places, **settings) as server:
        server.call("/v1/check", body | {"member_id": "m1"}, key)
        assert server.call("/app/v1/check", body, member)[1]["member"]["status"] == "warned"
        refused = ("/v1/check", member), ("/app/v1/check", key), ("/%61pp/v1/check", None)
        assert [server.call(path, body, secret)[0] for path, secret in refused] == [401] * 3
        assert member not in server.log.read_text()


@pytest.mark.parametrize(
    ("url", "audience", "cause"),
    [("https://issuer.example", "", "set both"), ("http://issuer.example", "app", "https://")],
)
def test_unsafe_settings_stop_the_server(presend, monkeypatch, url, audience, cause):
    monkeypatch.setenv("PRESEND_JWT_ISSUER", url)
    monkeypatch.setenv("PRESEND_JWT_AUDIENCE", audience)
    assert cause in presend("serve", "--port", "0").stderr
