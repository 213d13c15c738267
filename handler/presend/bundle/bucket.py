"""Bundles kept in S3: immutable files and manifests, and a pointer that moves last."""

from collections.abc import Callable
from datetime import datetime
from functools import cache, lru_cache

from presend.bundle.contents import Contents
from presend.bundle.folder import Folder, starter_folder
from presend.bundle.loaded import Bundle
from presend.bundle.manifest import FLAG_WORDS, POLICY, Manifest, digest_of
from presend.bundle.pointer import POINTER, Candidate, Pointer, Release
from presend.bundle.trial import Trial
from presend.bundle.word_history import (
    COMMAND_LINE,
    WORD_HISTORY,
    Author,
    Change,
    change_between,
    read_changes,
    warning_of_failure,
    with_change,
)
from presend.errors import BundleError, SettingsError
from presend.runtime.retry import retry_on_conflict
from presend.runtime.s3 import S3Prefix, Stored


class Bucket:
    is_editable = True

    def __init__(self, objects: S3Prefix) -> None:
        self._objects = objects
        self._has_seen_pointer = False
        # The live one and the candidate.
        self._manifest_of = lru_cache(2)(self._read_manifest)

    def __str__(self) -> str:
        return str(self._objects)

    def pointer(self) -> Pointer | None:
        return self._read_pointer()[0]

    def current(self) -> Contents:
        """The live version, or the starter bundle until something is published."""
        return self.read_versions()[0]

    def read_versions(self) -> tuple[Contents, Trial | None, Callable[[], Contents]]:
        """The live version, any trial, and a way to read that trial's version."""
        pointer = self.pointer()
        if pointer is None and self._has_seen_pointer:
            raise BundleError(f"{self}/{POINTER} has been deleted")
        self._has_seen_pointer = pointer is not None
        live = self._contents_of(pointer.live if pointer else None)
        if pointer is None or (candidate := pointer.candidate) is None:
            return live, None, lambda: live
        return live, candidate.trial, lambda: self._contents_of(candidate.release)

    def versions(self) -> dict[str, datetime]:
        listing = self._objects.listing("versions")
        return {name.removesuffix(".json"): written for name, written in listing.items()}

    def word_history(self) -> list[Change]:
        stored = self._objects.get(WORD_HISTORY)
        return read_changes(stored.data if stored else None, self.current())

    def update(
        self, change: Callable[[Contents], Contents], author: Author = COMMAND_LINE
    ) -> Contents:
        """Change the words or the policy. A candidate gets the change too, and stays on trial."""

        tried: list[tuple[Release | None, Release]] = []

        def attempt() -> Contents:
            pointer, seen = self._read_pointer()
            live = pointer.live if pointer else None
            # A try that seemed to lose a race may have been stored just before the winner's.
            if pointer and any(pointer.has_step(*each) for each in tried):
                return self._contents_of(live)
            before = self._contents_of(live)
            after = change(before)
            moved = self._moved_to(pointer, self._upload(after))
            tried.append((live, moved.live))
            if pointer and (candidate := pointer.candidate):
                release = self._upload(
                    _with_change(before, after, self._contents_of(candidate.release))
                )
                moved = moved.trying(Candidate(release=release, trial=candidate.trial))
            self._write_pointer(moved, seen, author)
            return after

        return retry_on_conflict(attempt)

    def publish(
        self, make: Callable[[Callable[[], Contents | None]], Contents], trial: Trial | None = None
    ) -> Contents:
        """Put `make(live)` live, or on trial. After a lost race it is made again."""

        def attempt() -> Contents:
            pointer, seen = self._read_pointer()
            contents = make(lambda: self._published(pointer))
            release = self._upload(contents)
            if trial is None:
                moved = self._moved_to(pointer, release)
            else:
                moved = pointer or Pointer(live=self._upload(self._contents_of(None)))
                if release == moved.live:
                    raise SettingsError(f"version {release.version} is already live")
                moved = moved.trying(Candidate(release=release, trial=trial))
            self._write_pointer(moved, seen)
            return contents

        return retry_on_conflict(attempt)

    def _published(self, pointer: Pointer | None) -> Contents | None:
        """The live version, unless that is only the starter, serving during a first trial."""
        if pointer is None:
            return None
        live = self._contents_of(pointer.live)
        is_starter = pointer.candidate and not pointer.earlier
        return None if is_starter and live.manifest == self._contents_of(None).manifest else live

    def promote(self) -> Release:
        pointer, seen = self._read_pointer()
        if pointer is None or pointer.candidate is None:
            raise SettingsError(f"{self} has no canary or shadow to promote")
        return self._put_live(pointer.advanced_to(pointer.candidate.release), seen)

    def roll_back(self, version: str | None = None) -> Release:
        """End a trial, or else go back one step; or go to `version`."""
        pointer, seen = self._read_pointer()
        if pointer is None:
            raise SettingsError(f"nothing has been published to {self}")
        if version is not None:
            if version not in self.versions():
                raise SettingsError(f"{self} has no version {version!r}; see `presend versions`")
            manifest = self._require(f"versions/{version}.json")
            moved = pointer.advanced_to(
                Release(version=version, manifest_sha256=digest_of(manifest))
            )
        elif pointer.candidate:
            moved = pointer.trying(None)
        elif pointer.earlier:
            moved = Pointer(live=pointer.earlier[0], earlier=pointer.earlier[1:])
        else:
            raise SettingsError(f"{self} has no version before {pointer.live.version}")
        return self._put_live(moved, seen)

    def _put_live(self, moved: Pointer, seen: Stored | None) -> Release:
        """Not retried: after a race, "back" or "the candidate" may mean something else."""
        Bundle(self._contents_of(moved.live))  # A version that doesn't load must not go live.
        self._write_pointer(moved, seen)
        return moved.live

    @staticmethod
    def _moved_to(pointer: Pointer | None, release: Release) -> Pointer:
        return pointer.advanced_to(release) if pointer else Pointer(live=release)

    def _read_pointer(self) -> tuple[Pointer | None, Stored | None]:
        seen = self._objects.get(POINTER)
        return Pointer.from_bytes(seen.data) if seen else None, seen

    def _write_pointer(
        self, pointer: Pointer, seen: Stored | None, author: Author = COMMAND_LINE
    ) -> None:
        if seen and seen.data == pointer.to_bytes():
            return
        with warning_of_failure():
            live = self._contents_of(Pointer.from_bytes(seen.data).live if seen else None)
            if noted := change_between(live, self._contents_of(pointer.live), author):
                retry_on_conflict(lambda: self._note(live, noted))
        self._objects.replace(POINTER, pointer.to_bytes(), seen)

    def _note(self, live: Contents, change: Change) -> None:
        seen = self._objects.get(WORD_HISTORY)
        data = with_change(seen.data if seen else None, live, change)
        self._objects.replace(WORD_HISTORY, data, seen)

    def _contents_of(self, release: Release | None) -> Contents:
        if release is None:
            return Folder(starter_folder()).current()
        manifest = self._manifest_of(release)
        return Contents(manifest, lambda name: self._fetch(manifest.files[name]))

    def _read_manifest(self, release: Release) -> Manifest:
        data = self._require(f"versions/{release.version}.json")
        if digest_of(data) != release.manifest_sha256:
            raise BundleError(f"the manifest of {release.version} is damaged or was changed")
        return Manifest.from_bytes(data)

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
            # Checking what is there lets a second publish repair a damaged object.
            if stored is None or digest_of(stored.data) != digest:
                self._objects.put(f"files/{digest}", contents.read(name))
        version, manifest = contents.manifest.version, contents.manifest.to_bytes()
        stored = self._objects.get(f"versions/{version}.json")
        if stored is None or stored.data != manifest:
            self._objects.put(f"versions/{version}.json", manifest)
        return Release(version=version, manifest_sha256=digest_of(manifest))


def _with_change(before: Contents, after: Contents, candidate: Contents) -> Contents:
    """The candidate with the live bundle's change, in each file that the two had in common."""
    old, new, own = (contents.manifest.files for contents in (before, after, candidate))
    names = [name for name in (FLAG_WORDS, POLICY) if own[name] == old[name] != new[name]]
    return candidate.changed({name: after.read(name) for name in names})


@cache
def _starter_files() -> dict[str, str]:
    files = Folder(starter_folder()).current().manifest.files
    return {digest: name for name, digest in files.items()}
