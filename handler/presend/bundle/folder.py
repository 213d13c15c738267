"""A bundle kept in a folder."""

import os
import sys
import tempfile
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from pathlib import Path

from presend.bundle.contents import Contents
from presend.bundle.manifest import MANIFEST, Manifest, digest_of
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
from presend.errors import BundleError, StorageError


def starter_folder() -> Path:
    package = Path(__file__).resolve().parents[1]
    packaged = package / "starter"
    return packaged if packaged.is_dir() else package.parents[1] / "artifacts"


class Folder:
    def __init__(self, path: Path) -> None:
        self.path = path

    def __str__(self) -> str:
        return str(self.path)

    @property
    def is_editable(self) -> bool:
        """The starter belongs to the package, and an upgrade would undo a change to it."""
        return self.path.resolve() != starter_folder()

    def current(self) -> Contents:
        if not self.path.is_dir():
            raise BundleError(f"there is no bundle folder at {self.path}")
        return Contents(Manifest.from_bytes(self._read(MANIFEST)), self._read)

    def read_versions(self) -> tuple[Contents, None, Callable[[], Contents]]:
        """A folder has no trials."""
        return self.current(), None, self.current

    def word_history(self) -> list[Change]:
        return read_changes(self._history_file(), self.current())

    def update(
        self, change: Callable[[Contents], Contents], author: Author = COMMAND_LINE
    ) -> Contents:
        with self._lock():
            before = self.current()
            changed = change(before)
            # A file that this change doesn't touch may hold an edit that is yet to be imported.
            untouched = before.manifest.files.items() & changed.manifest.files.items()
            if noted := change_between(before, changed, author):
                with warning_of_failure():
                    staged = self.path / f".staged-{WORD_HISTORY}"
                    staged.write_bytes(with_change(self._history_file(), before, noted))
                    staged.replace(self.path / WORD_HISTORY)
            self.write(changed, leaving={name for name, _ in untouched})
        return changed

    def check_replaceable(self) -> None:
        """Refuse a place where writing a bundle could destroy something else."""
        if self.path.exists() and not self.path.is_dir():
            raise StorageError(f"{self.path} is a file; a bundle needs a folder")
        is_used = self.path.exists() and any(
            not p.name.startswith(".") for p in self.path.iterdir()
        )
        if is_used and not self._listed_files():
            raise StorageError(f"{self.path} is neither empty nor a bundle; choose another folder")

    def write(self, contents: Contents, leaving: Collection[str] = ()) -> None:
        """All is staged before anything is replaced, and the manifest is replaced last."""
        self.check_replaceable()
        outdated = self._listed_files() - contents.manifest.files.keys()
        try:
            self.path.mkdir(parents=True, exist_ok=True)
            with tempfile.TemporaryDirectory(dir=self.path, prefix=".staged-") as staging:
                files = contents.manifest.files
                names = [n for n in files if n not in leaving and not self._holds(n, files[n])]
                for name in names:
                    Path(staging, name).write_bytes(contents.read(name))
                Path(staging, MANIFEST).write_bytes(contents.manifest.to_bytes())
                for name in (*names, MANIFEST):
                    Path(staging, name).replace(self.path / name)
            for name in outdated:
                (self.path / name).unlink(missing_ok=True)
        except OSError as error:
            raise StorageError(f"can't write the bundle to {self.path}: {error.strerror}") from None

    def _history_file(self) -> bytes | None:
        return self._read(WORD_HISTORY) if (self.path / WORD_HISTORY).exists() else None

    def _holds(self, name: str, digest: str) -> bool:
        return (self.path / name).is_file() and digest_of(self._read(name)) == digest

    def _listed_files(self) -> set[str]:
        try:
            return set(self.current().manifest.files)
        except BundleError:
            return set()

    def _read(self, name: str) -> bytes:
        try:
            return (self.path / name).read_bytes()
        except OSError as error:
            raise BundleError(f"can't read {self.path / name}: {error.strerror}") from None

    @contextmanager
    def _lock(self) -> Iterator[None]:
        """Two edits at once would each drop the other's change."""
        if sys.platform == "win32" or not self.path.is_dir():
            yield
            return
        import fcntl

        descriptor = os.open(self.path, os.O_RDONLY)
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX)
            yield
        finally:
            os.close(descriptor)
