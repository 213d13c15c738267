"""Structured logs and metrics. Neither ever holds a message, a key or a query string."""

import traceback
from dataclasses import dataclass, field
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
    # One for each message that was checked.
    verdicts: list[str] = field(default_factory=list)
    bundle: str | None = None
    milliseconds: float = 0.0
    reload_failures: int = 0


@cache
def logger() -> Logger:
    return Logger(service="presend")


def log_outcome(outcome: Outcome) -> None:
    names = ("request_id", "route", "status", "bundle", "milliseconds")
    fields = {name: getattr(outcome, name) for name in names}
    if len(outcome.verdicts) == 1:
        fields["verdict"] = outcome.verdicts[0]
    logger().info("request", extra=fields)


def emit_metrics(outcome: Outcome) -> None:
    metrics = EphemeralMetrics(namespace="presend", service="presend")
    metrics.add_metric("Latency", MetricUnit.Milliseconds, outcome.milliseconds)
    counts = {
        "ClientErrors": int(400 <= outcome.status < 500),
        "ServerErrors": int(outcome.status >= 500),
        "ReloadFailures": outcome.reload_failures,
    }
    counts |= {name: outcome.verdicts.count(verdict) for verdict, name in _VERDICT_METRICS.items()}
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
