"""The few S3 calls that presend makes, with failures as its own errors."""

import re
from contextlib import AbstractContextManager
from datetime import datetime
from functools import cached_property
from typing import Any, NamedTuple

from presend.errors import SettingsError
from presend.runtime.aws import client_for, failures

_URL = re.compile(r"s3://([A-Za-z0-9._-]+)(?:/(.*))?", re.IGNORECASE)
# NoSuchKey is how a conditional write fails when its object was deleted meanwhile.
_LOST_RACE = ("PreconditionFailed", "ConditionalRequestConflict", "NoSuchKey")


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
        with self._failures("read", name):
            try:
                found = self._client.get_object(Bucket=self.bucket, Key=self._key(name))
            except self._client.exceptions.NoSuchKey:
                return None
            return Stored(found["Body"].read(), found["ETag"])

    def put(self, name: str, data: bytes) -> None:
        with self._failures("write", name):
            self._client.put_object(Bucket=self.bucket, Key=self._key(name), Body=data)

    def replace(self, name: str, data: bytes, seen: Stored | None) -> None:
        """Write only if the object is still as it was `seen`; raise ConflictError otherwise."""
        condition = {"IfMatch": seen.etag} if seen else {"IfNoneMatch": "*"}
        with self._failures("write", name):
            self._client.put_object(Bucket=self.bucket, Key=self._key(name), Body=data, **condition)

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
