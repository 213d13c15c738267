"""The few S3 calls that presend makes, with failures as its own errors."""

import re
from contextlib import AbstractContextManager, suppress
from datetime import datetime
from functools import cached_property
from typing import Any, NamedTuple

from presend.errors import SettingsError, StorageError
from presend.runtime.aws import client_for, failures

_URL = re.compile(r"s3://([A-Za-z0-9._-]+)(?:/(.*))?", re.IGNORECASE)
# NoSuchKey is how a conditional write fails when its object was deleted meanwhile.
_LOST_RACE = ("PreconditionFailed", "ConditionalRequestConflict", "NoSuchKey")
_CHUNK_BYTES, _MOST_CUTS = 256 * 1024, 6


class Stored(NamedTuple):
    data: bytes
    etag: str


def is_s3_url(location: str) -> bool:
    return location.lower().startswith("s3://")


class S3Prefix:
    def __init__(self, url: str, *, fail_fast: bool = False) -> None:
        parsed = _URL.fullmatch(url)
        if not parsed:
            raise SettingsError(f"{url!r} is not of the form s3://BUCKET[/PREFIX]")
        self.bucket, self.prefix = parsed[1], (parsed[2] or "").strip("/")
        self._fail_fast = fail_fast

    def __str__(self) -> str:
        return f"s3://{self.bucket}/{self.prefix}".rstrip("/")

    def get(self, name: str) -> Stored | None:
        """A body that is cut short, as when Lambda freezes a download, goes on where it stopped."""
        data, etag, cuts = bytearray(), "", 0
        with self._failures("read", name):
            while True:
                rest = {"Range": f"bytes={len(data)}-"} if data else {}
                try:
                    found = self._client.get_object(Bucket=self.bucket, Key=self._key(name), **rest)
                except self._client.exceptions.NoSuchKey:
                    return None
                if data and (found["ETag"] != etag or "ContentRange" not in found):
                    # It has been replaced meanwhile.
                    found["Body"].close()
                    data.clear()
                    continue
                etag = found["ETag"]
                if _read_into(data, found["Body"]):
                    return Stored(bytes(data), etag)
                if (cuts := cuts + 1) == _MOST_CUTS:
                    raise StorageError(f"can't read {self}/{name}: the download kept being cut")

    def put(self, name: str, data: bytes) -> None:
        with self._failures("write", name):
            self._client.put_object(Bucket=self.bucket, Key=self._key(name), Body=data)

    def replace(self, name: str, data: bytes, seen: Stored | None) -> None:
        """Write only if the object is still as it was `seen`; raise ConflictError otherwise."""
        condition = {"IfMatch": seen.etag} if seen else {"IfNoneMatch": "*"}
        try:
            with self._failures("write", name):
                key = self._key(name)
                self._client.put_object(Bucket=self.bucket, Key=key, Body=data, **condition)
        except StorageError:
            # If it was stored and the answer was lost, botocore's next try lost a race with it.
            with suppress(StorageError):
                if (stored := self.get(name)) and stored.data == data:
                    return
            raise

    def listing(self, folder: str) -> dict[str, datetime]:
        """The names in a folder, with when each was written."""
        prefix = self._key(folder) + "/"
        with self._failures("list", folder):
            pages = self._client.get_paginator("list_objects_v2")
            return {
                item["Key"].removeprefix(prefix): item["LastModified"]
                for page in pages.paginate(Bucket=self.bucket, Prefix=prefix)
                for item in page.get("Contents", ())
            }

    def _key(self, name: str) -> str:
        return f"{self.prefix}/{name}".lstrip("/")

    @cached_property
    def _client(self) -> Any:
        return client_for("s3", fail_fast=self._fail_fast)

    def _failures(self, verb: str, name: str) -> AbstractContextManager[None]:
        return failures(f"{verb} {self}/{name}", "S3", dict.fromkeys(_LOST_RACE, f"{self}/{name}"))


def _read_into(data: bytearray, body: Any) -> bool:
    """Whether it came whole."""
    from botocore.exceptions import HTTPClientError, IncompleteReadError
    from urllib3.exceptions import HTTPError

    try:
        while chunk := body.read(_CHUNK_BYTES):
            data += chunk
    except (HTTPClientError, IncompleteReadError, HTTPError):
        body.close()
        return False
    return True
