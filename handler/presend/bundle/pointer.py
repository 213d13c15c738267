"""`live.json`: the one object in S3 that changes. It names the live and earlier versions."""

from pydantic import ValidationError

from presend.bundle.manifest import Digest, SafeName, read_versioned_json
from presend.bundle.trial import Trial
from presend.errors import BundleError
from presend.models.specs import Spec

POINTER = "live.json"
POINTER_FORMAT = 1
_REMEMBERED_RELEASES = 50


class Release(Spec):
    version: SafeName
    manifest_sha256: Digest


class Candidate(Spec):
    release: Release
    trial: Trial


class Pointer(Spec):
    format: int = POINTER_FORMAT
    live: Release
    # Latest first: where each rollback goes in turn.
    earlier: tuple[Release, ...] = ()
    candidate: Candidate | None = None

    @classmethod
    def from_bytes(cls, data: bytes) -> "Pointer":
        try:
            return cls.model_validate(read_versioned_json(data, POINTER, POINTER_FORMAT))
        except ValidationError:
            raise BundleError(f"{POINTER} is damaged: it names no valid version") from None

    def to_bytes(self) -> bytes:
        return self.model_dump_json(indent=2).encode() + b"\n"

    def advanced_to(self, release: Release) -> "Pointer":
        """It ends any trial."""
        if release == self.live:
            return self.trying(None)
        return Pointer(live=release, earlier=(self.live, *self.earlier)[:_REMEMBERED_RELEASES])

    def has_step(self, old: Release | None, new: Release) -> bool:
        """Whether `new` is what followed `old`, the last time that was live."""
        releases = (self.live, *self.earlier, None)
        return old in releases[1:] and old != self.live and releases[releases.index(old) - 1] == new

    def trying(self, candidate: Candidate | None) -> "Pointer":
        return self.model_copy(update={"candidate": candidate})
