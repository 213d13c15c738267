"""From `--bundle` or `PRESEND_BUNDLE` to the place where a bundle is kept."""

import os
from pathlib import Path

from presend.bundle.bucket import Bucket
from presend.bundle.folder import Folder, starter_folder
from presend.runtime.s3 import S3Prefix, is_s3_url
from presend.runtime.settings import location_setting

BundleLocation = Folder | Bucket


def locate_bundle(
    location: str | os.PathLike[str] | None = None, *, fail_fast: bool = False
) -> BundleLocation:
    named = os.fspath(location) if location else location_setting("PRESEND_BUNDLE")
    if named is None:
        return Folder(starter_folder())
    if is_s3_url(named):
        return Bucket(S3Prefix(named, fail_fast=fail_fast))
    return Folder(Path(named).expanduser())
