"""Who is calling. A route is closed unless it is named here."""

from dataclasses import dataclass
from typing import Literal

from presend.api.errors import ApiError
from presend.api.events import Request, is_googles
from presend.keys.live import LiveKeys
from presend.keys.ring import Role

_OPEN_PATHS = frozenset(("/health", "/openapi.json", "/$discovery/rest", "/console"))
_OPEN_FOLDER = "/console/static/"


@dataclass(frozen=True, slots=True)
class Caller:
    # "local" is whoever reaches a server that has no keys. They may do all that a key may.
    role: Role | Literal["member", "local", "anyone"]
    # The key's name, or the member's id.
    name: str = ""

    def require(self, role: Role) -> None:
        if self.role not in (role, "local"):
            raise ApiError(403, "forbidden", f"this needs a key with the {role} role")


class MissingKeyError(ApiError):
    def __init__(self, how: str) -> None:
        super().__init__(401, "unauthorized", f"send an API key, as {how}", _CHALLENGE)


_CHALLENGE = {"WWW-Authenticate": "Bearer"}


def identify(request: Request, keys: LiveKeys | None) -> Caller:
    """Raise unless the request may go on. `keys` is None where no key is needed."""
    if request.path in _OPEN_PATHS or request.path.startswith(_OPEN_FOLDER):
        return Caller("anyone")
    if request.path.startswith("/app/"):
        if request.token_subject is None:
            raise _refusal("routes under /app need a JWT that the gateway has verified")
        return Caller("member", request.token_subject)
    if keys is None:
        return Caller("local", "local")
    secret = _secret(request)
    key = keys.get().find(secret)
    if key is None:
        raise _refusal("the API key is unknown or revoked")
    return Caller(key.role, key.name)


def _secret(request: Request) -> str:
    scheme, _, token = request.headers.get("authorization", "").partition(" ")
    offered = [request.headers.get("x-api-key"), token if scheme.lower() == "bearer" else None]
    how = "`Authorization: Bearer KEY` or `x-api-key: KEY`"
    # A key in a URL is easily leaked, so only the format that demands it may carry one.
    if is_googles(request.path):
        offered[:0] = (
            request.query_string_parameters.get("key"),
            request.headers.get("x-goog-api-key"),
        )
        how = "`?key=KEY`"
    for secret in offered:
        if secret and secret.strip():
            return secret.strip()
    raise MissingKeyError(how)


def _refusal(message: str) -> ApiError:
    return ApiError(401, "unauthorized", message, _CHALLENGE)
