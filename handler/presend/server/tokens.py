"""Verifies members' JWTs by the keys that their issuer publishes, as API Gateway would."""

import json
import math
import re
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from http.client import HTTPException
from typing import Any
from urllib.request import HTTPRedirectHandler, build_opener

import jwt

from presend.errors import RequestError, SettingsError, StorageError
from presend.runtime.reloading import Reloader
from presend.runtime.settings import jwt_audiences, jwt_issuer
from presend.runtime.telemetry import log_failure

_SAFE_URL = re.compile(r"https://\S+|http://(localhost|127\.0\.0\.1|\[::1\])(:\d+)?(/\S*)?")
_REFRESH_SECONDS = 600
# Through an outage of the issuer, the keys last read hold for this long.
_KEPT_SECONDS = 6 * 3_600
_CLOCK_SKEW_SECONDS = 30
_FETCH_SECONDS, _MOST_BYTES = 3, 1_000_000


class Tokens:
    def __init__(
        self, issuer: str, audiences: list[str], clock: Callable[[], float] = time.time
    ) -> None:
        self._issuer, self._audiences, self._clock = issuer, set(audiences), clock
        self._held: tuple[dict[str | None, jwt.PyJWK], float] = {}, -math.inf
        self._reloader = Reloader(self._read_keys, _REFRESH_SECONDS, 0, clock)

    def subject(self, authorization: str) -> str:
        scheme, _, token = authorization.partition(" ")
        if scheme.lower() != "bearer":
            raise _refusal("send the member's JWT, as `Authorization: Bearer TOKEN`")
        try:
            key = self._key(jwt.get_unverified_header(token.strip()).get("kid"))
            # The key names the algorithm. The token's own word for it is never trusted.
            claims = jwt.decode(
                token.strip(),
                key,
                algorithms=[key.algorithm_name],
                issuer=self._issuer,
                leeway=_CLOCK_SKEW_SECONDS,
                options={"require": ["exp", "iss", "sub"], "verify_aud": False},
            )
        except jwt.ExpiredSignatureError:
            raise _refusal("the JWT has expired") from None
        except (jwt.PyJWTError, ValueError, TypeError, OverflowError) as error:
            raise _refusal(f"the JWT is not valid ({type(error).__name__})") from None
        # Cognito's access tokens name their audience in `client_id`.
        named = claims.get("aud", claims.get("client_id"))
        audiences = named if isinstance(named, list) else [named]
        if not any(isinstance(each, str) and each in self._audiences for each in audiences):
            raise _refusal("the JWT is for another audience")
        return str(claims["sub"])

    def _key(self, name: str | None) -> jwt.PyJWK:
        # An unknown key may be a new one. The reloader spaces out the requests that this causes.
        on_failure = partial(log_failure, "reload failed")
        self._reloader.tick(on_failure, has_nothing=name not in self._keys())
        if not (keys := self._keys()):
            raise RequestError("unavailable", "the JWT issuer's keys could not be read")
        if name not in keys:
            raise _refusal("the JWT is not signed with one of its issuer's keys")
        return keys[name]

    def _keys(self) -> dict[str | None, jwt.PyJWK]:
        keys, read_at = self._held
        return keys if self._clock() - read_at < _KEPT_SECONDS else {}

    def _read_keys(self) -> None:
        about = _fetch(f"{self._issuer.rstrip('/')}/.well-known/openid-configuration")
        if about.get("issuer") != self._issuer:
            raise StorageError("the issuer calls itself by another name than PRESEND_JWT_ISSUER")
        keys: dict[str | None, jwt.PyJWK] = {}
        for published in _fetch(str(about.get("jwks_uri"))).get("keys", ()):
            # With a shared secret, whoever can read the key can sign.
            if published.get("kty") != "oct" and published.get("use", "sig") == "sig":
                with suppress(jwt.PyJWTError):
                    keys[published.get("kid")] = jwt.PyJWK(published)
        if len(keys) == 1:
            keys[None] = next(iter(keys.values()))
        self._held = keys, self._clock()


def open_tokens() -> Tokens | None:
    """None where `/app` is closed."""
    issuer, audiences = jwt_issuer(), jwt_audiences()
    if bool(issuer) != bool(audiences):
        raise SettingsError("set both PRESEND_JWT_ISSUER and PRESEND_JWT_AUDIENCE, or neither")
    if issuer and not _SAFE_URL.fullmatch(issuer):
        raise SettingsError("PRESEND_JWT_ISSUER must be an https:// URL")
    return Tokens(issuer, audiences) if issuer else None


class _SafeRedirects(HTTPRedirectHandler):
    def redirect_request(self, *arguments: Any, **options: Any) -> Any:
        request = super().redirect_request(*arguments, **options)
        return request if request and _SAFE_URL.fullmatch(request.full_url) else None


def _fetch(url: str) -> dict[str, Any]:
    if not _SAFE_URL.fullmatch(url):
        raise StorageError("the JWT issuer's keys are not at an https:// URL")
    opener = build_opener(_SafeRedirects)
    # Some issuers refuse Python's own name.
    opener.addheaders = [("User-Agent", "presend")]
    try:
        with opener.open(url, timeout=_FETCH_SECONDS) as answer:
            return dict(json.loads(answer.read(_MOST_BYTES)))
    except (OSError, HTTPException, ValueError, TypeError) as error:
        raise StorageError(f"can't read {url}: {error}") from None


def _refusal(cause: str) -> RequestError:
    return RequestError("unauthorized", cause)
