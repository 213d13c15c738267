"""Structured logs and metrics. Neither ever holds a message, a key or a query string."""

import traceback
from dataclasses import dataclass
from functools import cache

from aws_lambda_powertools import Logger
from aws_lambda_powertools.metrics import EphemeralMetrics, MetricUnit

from presend.errors import PresendError
from presend.result import VERDICT_NAMES

_VERDICT_METRICS: dict[str, str] = {
    verdict: name.replace(" ", "") for verdict, name in VERDICT_NAMES.items()
}


@dataclass(slots=True)
class Outcome:
    """All that is recorded of one request."""

    request_id: str | None = None
    # The route's pattern, since a path is the caller's text.
    route: str | None = None
    status: int = 500
    verdict: str | None = None
    bundle: str | None = None
    milliseconds: float = 0.0
    reload_failures: int = 0


@cache
def logger() -> Logger:
    return Logger(service="presend")


def log_outcome(outcome: Outcome) -> None:
    fields = ("request_id", "route", "status", "verdict", "bundle", "milliseconds")
    logger().info("request", extra={field: getattr(outcome, field) for field in fields})


def emit_metrics(outcome: Outcome) -> None:
    metrics = EphemeralMetrics(namespace="presend", service="presend")
    metrics.add_metric("Latency", MetricUnit.Milliseconds, outcome.milliseconds)
    counts = {
        "ClientErrors": int(400 <= outcome.status < 500),
        "ServerErrors": int(outcome.status >= 500),
        "ReloadFailures": outcome.reload_failures,
    }
    if outcome.verdict:
        counts[_VERDICT_METRICS[outcome.verdict]] = 1
    for name, count in counts.items():
        if count:
            metrics.add_metric(name, MetricUnit.Count, count)
    metrics.flush_metrics()


def log_reload_failure(error: Exception) -> None:
    cause = str(error) if isinstance(error, PresendError) else repr(error)
    logger().error("reload failed", extra={"cause": cause})


def log_crash(error: Exception) -> None:
    # An exception's own text may quote the message, so only its type and its frames are kept.
    frames = traceback.extract_tb(error.__traceback__)
    places = [f"{frame.filename}:{frame.lineno} in {frame.name}" for frame in frames]
    logger().error("request crashed", extra={"error": type(error).__name__, "frames": places})
