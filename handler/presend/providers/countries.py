"""The country of an address, from a MaxMind database on disk or in S3. Nothing is sent out."""

import io
import math
import threading
import time
from pathlib import Path
from typing import Any

import maxminddb

from presend.errors import ProviderError, SettingsError, StorageError
from presend.runtime.s3 import S3Prefix, is_s3_url

_KEPT_SECONDS = 24 * 3_600


class Countries:
    def __init__(self, location: str) -> None:
        """A file is read now, so that a wrong one stops the start. S3 is read at first use."""
        self._location, self._lock = location, threading.Lock()
        self._reader: Any = None
        self._read_at = -math.inf
        if not is_s3_url(location):
            try:
                self._refresh()
            except ProviderError as error:
                raise SettingsError(str(error)) from None

    def of(self, address: str) -> str | None:
        if self._is_due() and self._lock.acquire(blocking=self._reader is None):
            try:
                if self._is_due():
                    self._refresh()
            finally:
                self._lock.release()
        try:
            record = self._reader.get(address)
        except ValueError:  # An IPv6 address, in a database of IPv4 alone.
            return None
        except (maxminddb.InvalidDatabaseError, LookupError, TypeError):
            raise ProviderError(f"{self._location} is damaged") from None
        match record:
            case {"country": {"iso_code": str(code)}}:
                return code
        return None

    def _is_due(self) -> bool:
        return time.time() - self._read_at > _KEPT_SECONDS

    def _refresh(self) -> None:
        try:
            self._reader = _parse(self._read(), self._location)
        except (OSError, StorageError) as error:
            if self._reader is None:
                raise ProviderError(f"can't open the country database: {error}") from None
        self._read_at = time.time()

    def _read(self) -> bytes:
        if not is_s3_url(self._location):
            return Path(self._location).read_bytes()
        folder, _, name = self._location.rpartition("/")
        if (stored := S3Prefix(folder, fail_fast=True).get(name)) is None:
            raise StorageError(f"{self._location} doesn't exist")
        return stored.data


def _parse(data: bytes, location: str) -> Any:
    try:
        reader = maxminddb.open_database(io.BytesIO(data), maxminddb.MODE_FD)
    except Exception:  # A damaged file can fail in any way.
        raise StorageError(f"{location} is not a MaxMind .mmdb file; unpack it first") from None
    kind = reader.metadata().database_type
    if not any(word in kind.lower() for word in ("country", "city", "enterprise")):
        raise StorageError(f"{location} is a database of the kind {kind!r}, which has no countries")
    return reader
