"""From `--bundle` or `PRESEND_BUNDLE` to the place where a bundle is kept."""

import os
from pathlib import Path

from presend.bundle.bucket import Bucket
from presend.bundle.folder import Folder, starter_folder
from presend.s3 import S3Prefix, is_s3_url
from presend.settings import location_setting

Home = Folder | Bucket


def find_home(location: str | os.PathLike[str] | None = None, *, impatient: bool = False) -> Home:
    named = os.fspath(location) if location else location_setting("PRESEND_BUNDLE")
    if named is None:
        return Folder(starter_folder())
    if is_s3_url(named):
        return Bucket(S3Prefix(named, impatient=impatient))
    return Folder(Path(named).expanduser())
