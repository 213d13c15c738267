"""Who is calling. A route is closed unless it is named here."""

from dataclasses import dataclass
from typing import Literal

from presend.errors import RequestError
from presend.keys.live import LiveKeys
from presend.keys.ring import Role
from presend.runtime.reloading import OnFailure
from presend.web.events import Request, is_googles

_OPEN_PATHS = frozenset(("/health", "/ready", "/openapi.json", "/$discovery/rest", "/console"))
_OPEN_FOLDER = "/console/static/"


@dataclass(frozen=True, slots=True)
class Caller:
    # "local" is whoever reaches a server that has no keys. They may do all that a key may.
    role: Role | Literal["member", "local", "anyone"]
    # The key's name, or the member's id.
    name: str = ""

    def is_a(self, role: Role) -> bool:
        return self.role in (role, "local")

    def require(self, role: Role) -> None:
        if not self.is_a(role):
            raise RequestError("forbidden", f"this needs a key with the {role} role")


class MissingKeyError(RequestError):
    def __init__(self, how: str) -> None:
        super().__init__("unauthorized", f"send an API key, as {how}")


def identify(request: Request, keys: LiveKeys | None, on_failure: OnFailure) -> Caller:
    """Raise unless the request may go on. `keys` is None where no key is needed."""
    if request.path in _OPEN_PATHS or request.path.startswith(_OPEN_FOLDER):
        return Caller("anyone")
    if request.path.startswith("/app/"):
        if request.token_subject is None:
            raise RequestError(
                "unauthorized", "routes under /app need a JWT, and an issuer to verify it by"
            )
        return Caller("member", request.token_subject)
    if keys is None:
        return Caller("local", "local")
    secret = _secret(request)
    key = keys.get(on_failure).find(secret)
    if key is None:
        raise RequestError("unauthorized", "the API key is unknown or revoked")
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
