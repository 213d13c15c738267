"""Settings from the environment, read when they are needed and never at import."""

import math
import os
import re

from presend.errors import SettingsError

# No bucket's name has a capital letter, and every logical name in the template has.
_UNRESOLVED_BUCKET = re.compile(r"s3://[^/]*[A-Z]")


def location_setting(name: str) -> str | None:
    """A folder or s3:// URL. `sam local` leaves `s3://Bucket` for a reference: that is unset."""
    value = os.environ.get(name, "").strip()
    if is_sam_local() and _UNRESOLVED_BUCKET.match(value):
        return None
    return value or None


def is_sam_local() -> bool:
    return os.environ.get("AWS_SAM_LOCAL", "").lower() == "true"


def is_deployed() -> bool:
    """Lambda itself sets this variable; its emulators don't."""
    return "AWS_LAMBDA_INITIALIZATION_TYPE" in os.environ and not is_sam_local()


def reload_seconds() -> float:
    value = os.environ.get("PRESEND_RELOAD_SECONDS", "").strip() or "60"
    try:
        seconds = float(value)
    except ValueError:
        seconds = math.nan
    if not seconds >= 0:
        raise SettingsError(f"PRESEND_RELOAD_SECONDS is {value!r}; it must be a number, 0 or more")
    return seconds
