"""Who may call. A route is closed unless it is named here."""

from presend.api.errors import ApiError
from presend.api.events import Request
from presend.keys.live import LiveKeys

_OPEN_PATHS = frozenset(("/health", "/openapi.json"))


def authorize(request: Request, keys: LiveKeys | None) -> None:
    """Raise unless the request may go on. `keys` is None where no key is needed."""
    if request.path in _OPEN_PATHS:
        return
    if request.path.startswith("/app/"):
        if request.token_subject is None:
            raise _refusal("routes under /app need a JWT that the gateway has verified")
        return
    if keys is None:
        return
    scheme, _, token = request.headers.get("authorization", "").partition(" ")
    secret = request.headers.get("x-api-key") or (token if scheme.lower() == "bearer" else "")
    if not secret.strip():
        raise _refusal("send an API key, as `Authorization: Bearer KEY` or `x-api-key: KEY`")
    if keys.get().find(secret.strip()) is None:
        raise _refusal("the API key is unknown or revoked")


def _refusal(message: str) -> ApiError:
    return ApiError(401, "unauthorized", message, {"WWW-Authenticate": "Bearer"})
