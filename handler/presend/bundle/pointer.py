"""`live.json`: the one object in S3 that changes. It names the live version and its forerunners."""

from pydantic import ValidationError

from presend.bundle.manifest import Digest, SafeName, read_versioned_json
from presend.errors import BundleError
from presend.models.specs import Spec

POINTER = "live.json"
POINTER_FORMAT = 1
_REMEMBERED_RELEASES = 50


class Release(Spec):
    version: SafeName
    manifest_sha256: Digest


class Pointer(Spec):
    format: int = POINTER_FORMAT
    live: Release
    # Latest first: where each rollback goes in turn.
    earlier: tuple[Release, ...] = ()

    @classmethod
    def from_bytes(cls, data: bytes) -> "Pointer":
        try:
            return cls.model_validate(read_versioned_json(data, POINTER, POINTER_FORMAT))
        except ValidationError:
            raise BundleError(f"{POINTER} is damaged: it names no valid version") from None

    def to_bytes(self) -> bytes:
        return self.model_dump_json(indent=2).encode() + b"\n"

    def advanced_to(self, release: Release) -> "Pointer":
        return Pointer(live=release, earlier=(self.live, *self.earlier)[:_REMEMBERED_RELEASES])
