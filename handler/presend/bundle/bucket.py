"""Bundles kept in S3: immutable files and manifests, and a pointer that moves last."""

from collections.abc import Callable
from datetime import datetime
from functools import cache

from presend.bundle.contents import Contents
from presend.bundle.folder import Folder, starter_folder
from presend.bundle.loaded import Bundle
from presend.bundle.manifest import Manifest, digest_of
from presend.bundle.pointer import POINTER, Pointer, Release
from presend.errors import BundleError, SettingsError
from presend.retry import retry_on_conflict
from presend.s3 import S3Prefix, Stored


class Bucket:
    is_editable = True

    def __init__(self, objects: S3Prefix) -> None:
        self._objects = objects
        self._has_seen_pointer = False
        self._last: tuple[Release, Contents] | None = None

    def __str__(self) -> str:
        return str(self._objects)

    def pointer(self) -> Pointer | None:
        return self._read_pointer()[0]

    def current(self) -> Contents:
        """The live version, or the starter bundle until something is published."""
        pointer = self.pointer()
        if pointer is None and self._has_seen_pointer:
            raise BundleError(f"{self}/{POINTER} has been deleted")
        self._has_seen_pointer = pointer is not None
        return self._contents_at(pointer)

    def versions(self) -> dict[str, datetime]:
        listing = self._objects.listing("versions")
        return {name.removesuffix(".json"): written for name, written in listing.items()}

    def update(self, change: Callable[[Contents], Contents]) -> Contents:
        return self.publish(lambda live: change(live() or self._contents_at(None)))

    def publish(self, make: Callable[[Callable[[], Contents | None]], Contents]) -> Contents:
        """Put `make(live)` live. After a lost race it is made again, from the winner."""

        def attempt() -> Contents:
            pointer, seen = self._read_pointer()
            contents = make(lambda: self._contents_at(pointer) if pointer else None)
            release = self._upload(contents)
            if pointer is None or pointer.live != release:
                moved = pointer.advanced_to(release) if pointer else Pointer(live=release)
                self._objects.replace(POINTER, moved.to_bytes(), seen)
            return contents

        return retry_on_conflict(attempt)

    def roll_back(self, version: str | None = None) -> Release:
        """Go back one step, or to `version`. Not retried: after a race, "back" means elsewhere."""
        pointer, seen = self._read_pointer()
        if pointer is None:
            raise SettingsError(f"nothing has been published to {self}")
        if version is not None:
            if version not in self.versions():
                raise SettingsError(f"{self} has no version {version!r}; see `presend versions`")
            manifest = self._require(f"versions/{version}.json")
            release = Release(version=version, manifest_sha256=digest_of(manifest))
            moved = pointer if release == pointer.live else pointer.advanced_to(release)
        elif pointer.earlier:
            moved = Pointer(live=pointer.earlier[0], earlier=pointer.earlier[1:])
        else:
            raise SettingsError(f"{self} has no version before {pointer.live.version}")
        Bundle(self._contents_at(moved))  # A version that doesn't load must not go live.
        self._objects.replace(POINTER, moved.to_bytes(), seen)
        return moved.live

    def _read_pointer(self) -> tuple[Pointer | None, Stored | None]:
        seen = self._objects.get(POINTER)
        return Pointer.from_bytes(seen.data) if seen else None, seen

    def _contents_at(self, pointer: Pointer | None) -> Contents:
        if pointer is None:
            return Folder(starter_folder()).current()
        if self._last and self._last[0] == pointer.live:
            return self._last[1]
        data = self._require(f"versions/{pointer.live.version}.json")
        if digest_of(data) != pointer.live.manifest_sha256:
            raise BundleError(f"the manifest of {pointer.live.version} is damaged or was changed")
        manifest = Manifest.from_bytes(data)
        contents = Contents(manifest, lambda name: self._fetch(manifest.files[name]))
        self._last = pointer.live, contents
        return contents

    def _fetch(self, digest: str) -> bytes:
        # Most versions keep the starter's large files, which are already on this disk.
        if name := _starter_files().get(digest):
            return Folder(starter_folder()).current().fetch(name)
        return self._require(f"files/{digest}")

    def _require(self, name: str) -> bytes:
        stored = self._objects.get(name)
        if stored is None:
            raise BundleError(f"{self}/{name} is missing")
        return stored.data

    def _upload(self, contents: Contents) -> Release:
        present = self._objects.listing("files")
        for name, digest in contents.manifest.files.items():
            stored = self._objects.get(f"files/{digest}") if digest in present else None
            # Checking what is there lets a second publish mend a damaged object.
            if stored is None or digest_of(stored.data) != digest:
                self._objects.put(f"files/{digest}", contents.read(name))
        version, manifest = contents.manifest.version, contents.manifest.to_bytes()
        stored = self._objects.get(f"versions/{version}.json")
        if stored is None or stored.data != manifest:
            self._objects.put(f"versions/{version}.json", manifest)
        return Release(version=version, manifest_sha256=digest_of(manifest))


@cache
def _starter_files() -> dict[str, str]:
    files = Folder(starter_folder()).current().manifest.files
    return {digest: name for name, digest in files.items()}
