"""Structured logs and metrics. Neither ever holds a message, a member, a key or a query string."""

import traceback
from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache

from aws_lambda_powertools import Logger
from aws_lambda_powertools.metrics import EphemeralMetrics, MetricUnit

from presend.errors import PresendError
from presend.policy.rules import Verdict
from presend.result import VERDICT_NAMES
from presend.settings import service_name


@dataclass(slots=True)
class Outcome:
    """All that is recorded of one request."""

    request_id: str | None = None
    # The route's pattern, since a path is the caller's text.
    route: str | None = None
    status: int = 500
    bundle: str | None = None
    milliseconds: float = 0.0
    needs_store: bool = False
    # By the name of their metric.
    counts: Counter[str] = field(default_factory=Counter)
    counts_by_bundle: defaultdict[str, Counter[str]] = field(
        default_factory=lambda: defaultdict(Counter)
    )

    def note_verdict(self, version: str, verdict: Verdict) -> None:
        self.bundle = version
        self.counts_by_bundle[version][VERDICT_NAMES[verdict].replace(" ", "")] += 1

    def note_reload_failure(self, error: Exception) -> None:
        self.counts["ReloadFailures"] += 1
        log_failure("reload failed", error)


@cache
def logger() -> Logger:
    return Logger(service="presend")


def log_outcome(outcome: Outcome) -> None:
    names = ("request_id", "route", "status", "bundle", "milliseconds")
    counts = sum(outcome.counts_by_bundle.values(), outcome.counts)
    logger().info("request", extra={name: getattr(outcome, name) for name in names} | +counts)


def emit_metrics(outcome: Outcome, suffix: str = "", *, with_latency: bool = True) -> None:
    """`suffix` keeps a function's figures apart from the public function's."""
    service = service_name() + suffix
    errors = Counter(
        ClientErrors=int(400 <= outcome.status < 500), ServerErrors=int(outcome.status >= 500)
    )
    others = dict(outcome.counts_by_bundle)
    own = others.pop(outcome.bundle or "", Counter())
    _emit(
        outcome.counts + errors + own,
        service,
        outcome.bundle,
        outcome.milliseconds if with_latency else None,
    )
    for version, counts in others.items():
        _emit(counts, service, version)


def report_undelivered(error: Exception) -> None:
    log_failure("event not delivered", error)
    _emit({"UndeliveredEvents": 1}, service_name())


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
    if latency is None and not any(counts.values()):
        return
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
