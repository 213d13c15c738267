"""`keys.json`: the name, role and hash of each API key. The keys themselves are never stored."""

import hashlib
import hmac
import secrets
from datetime import UTC, datetime
from typing import Literal

from pydantic import BaseModel, ValidationError

from presend.errors import SettingsError, StorageError

KEYS_FORMAT = 1

Role = Literal["backend", "moderator"]


class DamagedKeysError(StorageError):
    """The key file was read, and can't be trusted."""


class ApiKey(BaseModel, frozen=True):
    name: str
    role: Role
    sha256: str
    created: str


class KeyRing(BaseModel, frozen=True):
    format: int = KEYS_FORMAT
    keys: tuple[ApiKey, ...] = ()

    @classmethod
    def from_bytes(cls, data: bytes) -> "KeyRing":
        try:
            ring = cls.model_validate_json(data)
        except ValidationError:
            raise DamagedKeysError("the key file is damaged, or from a newer release") from None
        if ring.format != KEYS_FORMAT:
            raise DamagedKeysError(f"the key file has format {ring.format}; upgrade presend")
        return ring

    def to_bytes(self) -> bytes:
        return self.model_dump_json(indent=2).encode() + b"\n"

    def find(self, secret: str) -> ApiKey | None:
        digest = _hash(secret)
        return next((key for key in self.keys if hmac.compare_digest(key.sha256, digest)), None)

    def has_change(self, before: "KeyRing", after: "KeyRing") -> bool:
        own, old, new = set(self.keys), set(before.keys), set(after.keys)
        return new - old <= own and own.isdisjoint(old - new)

    def adding(self, name: str, role: Role, secret: str) -> "KeyRing":
        if not (name.strip() and name.isprintable()):
            raise SettingsError("a key's name must be printable and not empty")
        if any(key.name == name for key in self.keys):
            raise SettingsError(f"there is already a key named {name!r}")
        created = datetime.now(UTC).isoformat(timespec="seconds")
        key = ApiKey(name=name, role=role, sha256=_hash(secret), created=created)
        return KeyRing(keys=(*self.keys, key))

    def revoking(self, name: str) -> "KeyRing":
        if all(key.name != name for key in self.keys):
            raise SettingsError(f"there is no key named {name!r}")
        return KeyRing(keys=tuple(key for key in self.keys if key.name != name))


def new_secret() -> str:
    return "psk_" + secrets.token_urlsafe(32)


def _hash(secret: str) -> str:
    # A key is 256 random bits, so a slow password hash would add nothing.
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()
