"""Times are seconds since 1970 inside, and ISO 8601 in answers."""

from datetime import UTC, datetime

HOUR = 3_600
DAY = 24 * HOUR


def timestamp(seconds: float) -> str:
    moment = datetime.fromtimestamp(seconds, UTC)
    return moment.isoformat(timespec="milliseconds").replace("+00:00", "Z")


def day_of(seconds: float) -> str:
    return timestamp(seconds)[:10]
