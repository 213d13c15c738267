"""Read the file inside a gzip or zip archive, as a stream."""

import gzip
import io
import shutil
import zipfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import PurePosixPath
from tempfile import TemporaryFile
from typing import IO, Any

from presend.errors import InputFileError

_DATA_SUFFIXES = (".txt", ".csv", ".tsv", ".json", ".jsonl", ".ndjson")


class _Unpacked(io.RawIOBase):
    """Reports damage in the middle of an archive as an error of the file."""

    def __init__(self, stream: io.BufferedIOBase | IO[bytes], name: str) -> None:
        self._stream, self._name = stream, name

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        with _reporting_damage(self._name):
            data = self._stream.read(len(buffer))
        buffer[: len(data)] = data
        return len(data)


def open_gzip(stream: IO[bytes], name: str) -> io.BufferedReader:
    return io.BufferedReader(_Unpacked(gzip.GzipFile(fileobj=stream, mode="rb"), name))


def open_zipped(stream: IO[bytes], name: str, stack: ExitStack) -> tuple[IO[bytes], str] | None:
    """The archive's one file of messages, and its suffix. None if it may be a workbook."""
    try:
        archive = stack.enter_context(zipfile.ZipFile(stream))
    except Exception:  # The workbook's reader reports the damage.
        return None
    if "[Content_Types].xml" in archive.namelist():
        return None
    members = [
        member
        for member in archive.namelist()
        if member.lower().endswith(_DATA_SUFFIXES) and not member.startswith("__MACOSX/")
    ]
    # WhatsApp packs the chat beside the documents that were sent in it.
    members = [member for member in members if is_named_as_whatsapp(member)] or members
    if not members:
        return None
    if len(members) > 1:
        raise InputFileError(
            f"{name}: the archive holds {len(members):,} files that could be the messages. "
            "Unpack it, and name one of them."
        )
    with _reporting_damage(name):
        unpacked = _Unpacked(stack.enter_context(archive.open(members[0])), name)
    return io.BufferedReader(unpacked), PurePosixPath(members[0]).suffix.lower()


def is_named_as_whatsapp(name: str) -> bool:
    file = PurePosixPath(name).name.lower()
    return file == "_chat.txt" or ("whatsapp" in file and file.endswith(".txt"))


def seekable(stream: IO[bytes], stack: ExitStack) -> IO[bytes]:
    """Zip and Parquet are read from the end, so a pipe is first copied to a temporary file."""
    if stream.seekable():
        return stream
    copy = stack.enter_context(TemporaryFile())  # noqa: SIM115
    shutil.copyfileobj(stream, copy)
    copy.seek(0)
    return copy


@contextmanager
def _reporting_damage(name: str) -> Iterator[None]:
    try:
        yield
    except Exception:  # Each compression method has errors of its own.
        raise InputFileError(
            f"{name}: the archive is damaged, cut short or encrypted. Copy or export it again."
        ) from None
