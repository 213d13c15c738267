"""Structured logs and metrics. Neither ever holds a message, a member, a key or a query string."""

import traceback
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache

from aws_lambda_powertools import Logger
from aws_lambda_powertools.metrics import EphemeralMetrics, MetricUnit

from presend.errors import PresendError
from presend.result import VERDICT_NAMES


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
    needs_store: bool = False
    # By the name of their metric.
    counts: Counter[str] = field(default_factory=Counter)


@cache
def logger() -> Logger:
    return Logger(service="presend")


def log_outcome(outcome: Outcome) -> None:
    names = ("request_id", "route", "status", "bundle", "milliseconds")
    fields = {name: getattr(outcome, name) for name in names} | outcome.counts
    if len(outcome.verdicts) == 1:
        fields["verdict"] = outcome.verdicts[0]
    logger().info("request", extra=fields)


def emit_metrics(outcome: Outcome, service: str = "presend") -> None:
    counts = outcome.counts + Counter(
        ClientErrors=int(400 <= outcome.status < 500), ServerErrors=int(outcome.status >= 500)
    )
    for verdict, name in VERDICT_NAMES.items():
        counts[name.replace(" ", "")] = outcome.verdicts.count(verdict)
    _emit(counts, service, outcome.bundle, outcome.milliseconds)


def report_undelivered(error: Exception) -> None:
    log_failure("event not delivered", error)
    _emit({"UndeliveredEvents": 1}, "presend")


def log_failure(what: str, error: Exception) -> None:
    if isinstance(error, PresendError):
        logger().error(what, extra={"cause": str(error)})
        return
    # Another's exception may quote the message, so only its type and its frames are kept.
    frames = traceback.extract_tb(error.__traceback__)
    places = [f"{frame.filename}:{frame.lineno} in {frame.name}" for frame in frames]
    logger().error(what, extra={"error": type(error).__name__, "frames": places})


def _emit(
    counts: Mapping[str, int], service: str, bundle: str | None = None, latency: float | None = None
) -> None:
    metrics = EphemeralMetrics(namespace="presend", service=service)
    # A second set of dimensions, so that alarms can still watch all versions together.
    if bundle:
        metrics.add_dimensions(service=service, bundle=bundle)
    if latency is not None:
        metrics.add_metric("Latency", MetricUnit.Milliseconds, latency)
    for name, count in counts.items():
        if count:
            metrics.add_metric(name, MetricUnit.Count, count)
    metrics.flush_metrics()
