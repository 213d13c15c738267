"""`manifest.json`: what a bundle holds, and the digest of each file."""

import hashlib
import json
from typing import Annotated, Any

from pydantic import Field, ValidationError

from presend.errors import BundleError
from presend.models.specs import Blend, ModelSpec, Spec
from presend.text.cleaners import CLEANERS

# Format 2 may have cleaner 2, and an encoder with signals and languages.
BUNDLE_FORMAT = 2

MANIFEST = "manifest.json"
FLAG_WORDS = "flag_words.csv"
POLICY = "policy.toml"
LEMMAS = "lemmas.tsv.gz"

# Names become paths and S3 keys, so they may not point outside their folder.
SafeName = Annotated[str, Field(pattern=r"^[A-Za-z0-9][A-Za-z0-9_.-]{0,99}$")]
Digest = Annotated[str, Field(pattern=r"^[0-9a-f]{64}$")]


def digest_of(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


class Manifest(Spec):
    format: int = 1
    version: SafeName = "unversioned"
    cleaner: int = 1
    files: dict[SafeName, Digest] = Field(default_factory=dict)
    models: tuple[ModelSpec, ...]
    blend: Blend = Blend()
    quality: dict[str, Any] = Field(default_factory=dict)

    @classmethod
    def from_bytes(cls, data: bytes) -> "Manifest":
        fields = read_versioned_json(data, MANIFEST, BUNDLE_FORMAT)
        try:
            manifest = cls.model_validate(fields)
        except ValidationError as error:
            first = error.errors()[0]
            where = ".".join(map(str, first["loc"]))
            raise BundleError(f"{MANIFEST} is not valid at {where}: {first['msg']}") from None
        if manifest.cleaner not in CLEANERS:
            raise BundleError(
                f"the bundle was trained with text cleaner {manifest.cleaner}, and this release "
                f"has up to {max(CLEANERS)}. Upgrade presend"
            )
        for name in sorted(manifest.needed_files - manifest.files.keys()):
            raise BundleError(f"{MANIFEST} gives no digest for {name}")
        return manifest

    def to_bytes(self) -> bytes:
        return self.model_dump_json(indent=2).encode() + b"\n"

    @property
    def needed_files(self) -> set[str]:
        return {FLAG_WORDS, POLICY, LEMMAS, *(name for m in self.models for name in m.files)}

    def with_only(self, model: ModelSpec, blend: Blend) -> "Manifest":
        """A manifest for one new model, which reads text as this bundle's models do."""
        return Manifest(format=self.format, cleaner=self.cleaner, models=(model,), blend=blend)

    def with_digests(self, files: dict[str, str]) -> "Manifest":
        """This manifest for these files. Its version is drawn from all that it says."""
        listed = self.model_copy(update={"files": dict(sorted(files.items())), "version": "0"})
        return listed.model_copy(update={"version": digest_of(listed.to_bytes())[:12]})

    def verified(self, name: str, data: bytes) -> bytes:
        if digest_of(data) == self.files[name]:
            return data
        remedy = {
            FLAG_WORDS: ". If you edited it, take it in with `presend words import --replace`",
            POLICY: ". If you edited it, take it in with `presend policy set`",
        }
        raise BundleError(
            f"{name} doesn't match its SHA-256 in the manifest: it is damaged or was changed"
            + remedy.get(name, "")
        )


def read_versioned_json(data: bytes, name: str, newest_format: int) -> dict[str, Any]:
    """The format is checked first, so that a newer file is refused as newer, not as damaged."""
    try:
        fields = json.loads(data)
    except (ValueError, RecursionError) as error:
        raise BundleError(f"{name} is not valid JSON: {error}") from None
    if not isinstance(fields, dict) or type(fields.get("format")) is not int:
        raise BundleError(f"{name} has no format number")
    if not 1 <= fields["format"] <= newest_format:
        raise BundleError(
            f"{name} has format {fields['format']}, and the newest that this release reads is "
            f"{newest_format}. Upgrade presend"
        )
    return fields
