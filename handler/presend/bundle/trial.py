"""A candidate bundle on trial beside the live one."""

import hashlib
from typing import Literal

from pydantic import Field

from presend.models.specs import Spec

_SLOTS = 10_000


class Trial(Spec):
    """A canary answers for a share of members. A shadow answers for nobody."""

    mode: Literal["canary", "shadow"]
    percent: float = Field(default=0, ge=0, le=100)

    def __str__(self) -> str:
        return f"canary for {self.percent:g}% of members" if self.mode == "canary" else "shadow"

    def includes(self, member_id: str | None) -> bool:
        """The same on every machine. Raising the percentage only adds members."""
        if self.mode != "canary" or member_id is None:
            return False
        digest = hashlib.sha256(b"canary " + member_id.encode(errors="replace")).digest()
        return int.from_bytes(digest[:8]) % _SLOTS < self.percent * _SLOTS / 100
