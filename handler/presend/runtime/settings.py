"""Settings from the environment, read when they are needed and never at import."""

import math
import os
import re
from collections.abc import Callable

from presend.errors import SettingsError

# A logical name from the template. No bucket's name has a capital letter, and the names that
# CloudFormation gives to other resources have a hyphen.
_UNRESOLVED = re.compile(r"s3://[^/]*[A-Z]|[A-Z][A-Za-z0-9]*$")


def location_setting(name: str) -> str | None:
    """Where something is. `sam local` leaves a logical name for a reference: that is unset."""
    value = os.environ.get(name, "").strip()
    if is_sam_local() and _UNRESOLVED.match(value):
        return None
    return value or None


def is_sam_local() -> bool:
    return os.environ.get("AWS_SAM_LOCAL", "").lower() == "true"


def is_deployed() -> bool:
    """Lambda itself sets this variable; its emulators don't."""
    return "AWS_LAMBDA_INITIALIZATION_TYPE" in os.environ and not is_sam_local()


def service_name() -> str:
    """The template sets the stack's name, so that two stacks don't share their metrics."""
    return os.environ.get("POWERTOOLS_SERVICE_NAME") or "presend"


def activity_secret() -> str:
    return os.environ.get("PRESEND_ACTIVITY_SECRET", "")


def jwt_issuer() -> str:
    return os.environ.get("PRESEND_JWT_ISSUER", "").strip()


def jwt_audiences() -> list[str]:
    return os.environ.get("PRESEND_JWT_AUDIENCE", "").replace(",", " ").split()


def setting(name: str) -> str:
    return os.environ.get(name, "").strip()


def vendor_share() -> float:
    """A shadow with no share covers everyone."""
    default = 100 if is_on("PRESEND_VENDOR_SHADOW") else 0
    return _number("PRESEND_VENDOR_SHARE", default, lambda each: 0 <= each <= 100, "from 0 to 100")


def uses_providers() -> bool:
    names = "PRESEND_REPUTATION_KEY", "PRESEND_COUNTRY_DATABASE"
    return bool(vendor_share()) or any(map(setting, names))


def drops_unknown_attributes() -> bool:
    return is_on("PRESEND_DROP_UNKNOWN_ATTRIBUTES")


def is_on(name: str) -> bool:
    value = os.environ.get(name, "").strip().lower() or "false"
    if value not in ("true", "false", "1", "0"):
        raise SettingsError(f"{name} is {value!r}; it must be true or false")
    return value in ("true", "1")


def reload_seconds() -> float:
    return _number("PRESEND_RELOAD_SECONDS", 60, lambda seconds: seconds >= 0, "0 or more")


def retention_days() -> float:
    limits = "above 0 and at most 3,650"
    return _number("PRESEND_RETENTION_DAYS", 30, lambda days: 0 < days <= 3_650, limits)


def _number(name: str, default: float, is_valid: Callable[[float], bool], limits: str) -> float:
    value = os.environ.get(name, "").strip() or default
    try:
        number = float(value)
    except ValueError:
        number = math.nan
    if not is_valid(number):
        raise SettingsError(f"{name} is {value!r}; it must be a number, {limits}")
    return number
