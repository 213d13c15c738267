"""Keep a verified copy of each pinned file in a cache folder."""

import hashlib
from collections.abc import Iterator
from http.client import HTTPException
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.error import HTTPError
from urllib.parse import quote
from urllib.request import urlopen

from tqdm import tqdm

from presend.errors import InputFileError, StorageError
from presend_training.corpora.sources import PinnedFile

GITHUB_RAW = "https://raw.githubusercontent.com"

_TIMEOUT_SECONDS = 60
_CHUNK_BYTES = 1 << 16


def fetch(file: PinnedFile, cache: Path, base_url: str = GITHUB_RAW) -> Path:
    """Return the file's place in the cache. A cache that holds a good copy is only read."""
    target = cache / file.corpus / file.name
    url = f"{base_url.rstrip('/')}/{file.repo}/{file.commit}/{quote(file.path)}"
    try:
        if not target.is_file() or _sha256(target) != file.sha256:
            _download(url, target, file.sha256)
    except OSError as error:
        raise StorageError(f"Can't keep {target} in the cache: {error}") from error
    return target


def _download(url: str, target: Path, expected_sha256: str) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    # Beside the target, because a rename is atomic only within one file system.
    with TemporaryDirectory(dir=target.parent, prefix=".download-") as scratch:
        partial = Path(scratch, target.name)
        with partial.open("wb") as output:
            output.writelines(_chunks(url, target))
        if (found := _sha256(partial)) != expected_sha256:
            raise InputFileError(
                f"{url} came cut short or altered: its SHA-256 is {found}, not {expected_sha256}."
            )
        partial.replace(target)


def _chunks(url: str, target: Path) -> Iterator[bytes]:
    try:
        with (
            urlopen(url, timeout=_TIMEOUT_SECONDS) as response,
            tqdm(
                desc=f"{target.parent.name}/{target.name}",
                total=response.length,
                unit="B",
                unit_scale=True,
                disable=None,
            ) as progress,
        ):
            while chunk := response.read(_CHUNK_BYTES):
                progress.update(len(chunk))
                yield chunk
    except (OSError, HTTPException) as error:
        cause = f"HTTP {error.code}" if isinstance(error, HTTPError) else error
        raise InputFileError(
            f"Can't download {url}: {cause}. If you have a copy, put it at {target}."
        ) from error


def _sha256(path: Path) -> str:
    with path.open("rb") as content:
        return hashlib.file_digest(content, "sha256").hexdigest()
