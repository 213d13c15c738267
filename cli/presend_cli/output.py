"""Writing an output file so that a failed run leaves the old one whole."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from presend.errors import SettingsError


@contextmanager
def replacing(path: Path, source: Path | None, encoding: str = "utf-8") -> Iterator[IO[str]]:
    if source and path.exists() and source.exists() and path.samefile(source):
        raise SettingsError(f"{path} is the input file; write the output somewhere else")
    if not path.parent.is_dir():
        raise SettingsError(f"can't write {path}: there is no folder {path.parent}")
    # A device or a pipe can only be written to, not replaced.
    in_place = path.exists() and not path.is_file()
    path = path if in_place else path.resolve()
    staged = path if in_place else path.with_name(f".{path.name}.{os.getpid()}")
    try:
        with staged.open("w", encoding=encoding, newline="") as stream:
            yield stream
        if not in_place:
            staged.replace(path)
    finally:
        if not in_place:
            staged.unlink(missing_ok=True)
