"""A bundle's manifest and the bytes of its files, wherever they are kept."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from presend.bundle.manifest import Manifest, digest_of


@dataclass(frozen=True)
class Contents:
    manifest: Manifest
    # Files are fetched on demand: a change of one word shouldn't download the models.
    fetch: Callable[[str], bytes]

    @classmethod
    def of(cls, manifest: Manifest, files: Mapping[str, bytes]) -> "Contents":
        digests = {name: digest_of(data) for name, data in files.items()}
        return cls(manifest.with_digests(digests), files.__getitem__)

    def read(self, name: str) -> bytes:
        return self.manifest.verified(name, self.fetch(name))

    def changed(self, files: Mapping[str, bytes], manifest: Manifest | None = None) -> "Contents":
        """A new version with these files put in, and without those that it no longer needs."""
        manifest = manifest or self.manifest
        digests = self.manifest.files | {name: digest_of(data) for name, data in files.items()}
        return Contents(
            manifest.with_digests({name: digests[name] for name in manifest.needed_files}),
            lambda name: files[name] if name in files else self.fetch(name),
        )
