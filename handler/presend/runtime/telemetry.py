"""Structured logs and metrics. Neither ever holds a message, a member, a key or a query string."""

import sys
import time
import traceback
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import cache
from logging import StreamHandler
from typing import TextIO, cast

from aws_lambda_powertools import Logger
from aws_lambda_powertools.metrics import EphemeralMetrics, MetricUnit

from presend.errors import PresendError
from presend.runtime.settings import service_name

_LOGGED = "request_id", "route", "status", "bundle", "milliseconds"
_undelivered_counters: list[Callable[[], None]] = []


@dataclass(slots=True)
class Outcome:
    """All that is logged and counted for one request, or for one batch from a queue."""

    request_id: str | None = None
    # The route's pattern, since a path is the caller's text.
    route: str | None = None
    status: int = 500
    bundle: str | None = None
    milliseconds: float = 0.0
    # By the name of their metric.
    counts: Counter[str] = field(default_factory=Counter)
    counts_by_bundle: defaultdict[str, Counter[str]] = field(
        default_factory=lambda: defaultdict(Counter)
    )
    began: float = field(default_factory=time.perf_counter)

    def finish(self, status: int) -> None:
        self.status, self.milliseconds = status, round((time.perf_counter() - self.began) * 1e3, 2)

    def note_reload_failure(self, error: Exception) -> None:
        self.counts["ReloadFailures"] += 1
        log_failure("reload failed", error)

    def note_store_failure(self, error: Exception) -> None:
        self.counts["StoreFailures"] += 1
        log_failure("store failed", error)

    def note_provider_failure(self, error: Exception) -> None:
        self.counts["ProviderFailures"] += 1
        log_failure("provider failed", error)


@cache
def logger() -> Logger:
    return Logger(service="presend", location=None)


@contextmanager
def logging_to_stderr() -> Iterator[None]:
    """For a command that prints rows, which a damaged record's log line must stay out of."""
    handler = cast("StreamHandler[TextIO]", logger().registered_handler)
    before, handler.stream = handler.stream, sys.stderr
    try:
        yield
    finally:
        handler.stream = before


def log_outcome(outcome: Outcome) -> None:
    counts = sum(outcome.counts_by_bundle.values(), +outcome.counts)
    logger().info("request", extra={name: getattr(outcome, name) for name in _LOGGED} | counts)


def emit_metrics(outcome: Outcome, suffix: str = "", *, with_latency: bool = True) -> None:
    """`suffix` keeps a function's figures apart from the public function's."""
    service = service_name() + suffix
    others = dict(outcome.counts_by_bundle)
    own = {**outcome.counts, **others.pop(outcome.bundle or "", {})}
    if outcome.status >= 400:
        own["ClientErrors" if outcome.status < 500 else "ServerErrors"] = 1
    _emit(own, service, outcome.bundle, outcome.milliseconds if with_latency else None)
    for version, counts in others.items():
        _emit(counts, service, version)


def report_undelivered(error: Exception) -> None:
    log_failure("event not delivered", error)
    _emit({"UndeliveredEvents": 1}, service_name())
    for count in _undelivered_counters:
        count()


def count_undelivered_with(count: Callable[[], None]) -> None:
    """A sweep has no request, and so no `Outcome` to count in."""
    _undelivered_counters.append(count)


def log_failure(what: str, error: Exception) -> None:
    if isinstance(error, PresendError):
        logger().error(what, extra={"cause": str(error)})
        return
    # A library's exception may quote the message, so only its type and its frames are kept.
    frames = traceback.extract_tb(error.__traceback__)
    places = [f"{frame.filename}:{frame.lineno} in {frame.name}" for frame in frames]
    logger().error(what, extra={"error": type(error).__name__, "frames": places})


def _emit(
    counts: Mapping[str, int], service: str, bundle: str | None = None, latency: float | None = None
) -> None:
    values = [] if latency is None else [("Latency", MetricUnit.Milliseconds, latency)]
    values += [(name, MetricUnit.Count, count) for name, count in counts.items() if count]
    if not values:
        return
    metrics = EphemeralMetrics(namespace="presend", service=service)
    # A second set of dimensions, so that alarms can still watch all versions together.
    if bundle:
        metrics.add_dimensions(service=service, bundle=bundle)
    for value in values:
        metrics.add_metric(*value)
    # A log that can't be written must not fail the request.
    with suppress(OSError):
        metrics.flush_metrics()
