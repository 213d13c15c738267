"""A key file in S3 or on disk. It is no part of a bundle, so a rollback can't revive a key."""

from collections.abc import Callable
from pathlib import Path

from presend.errors import StorageError
from presend.keys.ring import KeyRing
from presend.runtime.retry import retry_on_conflict
from presend.runtime.s3 import S3Prefix, is_s3_url

_DEFAULT_NAME = "keys.json"


class KeyObject:
    def __init__(self, url: str, *, fail_fast: bool) -> None:
        self._name = _DEFAULT_NAME
        if url.endswith(".json") and url.count("/") > 2:
            url, _, self._name = url.rpartition("/")
        self._objects = S3Prefix(url, fail_fast=fail_fast)

    def read(self) -> KeyRing:
        stored = self._objects.get(self._name)
        return KeyRing.from_bytes(stored.data) if stored else KeyRing()

    def update(self, change: Callable[[KeyRing], KeyRing]) -> None:
        tried: list[tuple[KeyRing, KeyRing]] = []

        def attempt() -> None:
            seen = self._objects.get(self._name)
            ring = KeyRing.from_bytes(seen.data) if seen else KeyRing()
            # A try that seemed to lose a race may have been stored just before the winner's.
            if not any(ring.has_change(*each) for each in tried):
                tried.append((ring, changed := change(ring)))
                self._objects.replace(self._name, changed.to_bytes(), seen)

        retry_on_conflict(attempt)


class KeyFile:
    def __init__(self, path: Path) -> None:
        self._path = path

    def read(self) -> KeyRing:
        try:
            return KeyRing.from_bytes(self._path.read_bytes())
        except FileNotFoundError:
            return KeyRing()
        except OSError as error:
            raise StorageError(f"can't read {self._path}: {error.strerror}") from None

    def update(self, change: Callable[[KeyRing], KeyRing]) -> None:
        data = change(self.read()).to_bytes()
        staged = self._path.with_name(self._path.name + ".new")
        try:
            staged.write_bytes(data)
            staged.replace(self._path)
        except OSError as error:
            raise StorageError(f"can't write {self._path}: {error.strerror}") from None


KeyLocation = KeyObject | KeyFile


def locate_keys(location: str, *, fail_fast: bool = False) -> KeyLocation:
    if is_s3_url(location):
        return KeyObject(location, fail_fast=fail_fast)
    return KeyFile(Path(location).expanduser())
