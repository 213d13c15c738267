"""The function's metrics, for Prometheus. Several workers share theirs through a folder."""

import os

from prometheus_client import CollectorRegistry, Counter, Histogram, generate_latest
from prometheus_client.multiprocess import MultiProcessCollector

from presend.runtime.telemetry import Outcome, count_undelivered_with

_SECONDS = 0.005, 0.01, 0.025, 0.05, 0.1, 0.2, 0.5, 1, 2.5, 5, 10
_VERDICTS = {
    "Appropriate": "appropriate",
    "PotentiallyInappropriate": "potentially_inappropriate",
    "Inappropriate": "inappropriate",
}
# By their names in CloudWatch.
_COUNTS = {
    "ReloadFailures": ("reload_failures", "Failures to reload the bundle or the keys"),
    "StoreFailures": ("store_failures", "Failures of the review store"),
    "UndeliveredEvents": ("undelivered_events", "Refusals of a member event by SNS"),
    "ProviderFailures": ("provider_failures", "Calls to a provider that gave no judgement"),
    "SkippedAddresses": ("skipped_addresses", "Addresses left unjudged for the rate limit"),
    "VendorChecks": ("vendor_checks", "Messages that the vendor judged"),
    "VendorDisagreements": ("vendor_disagreements", "Messages that only one of us flags"),
    "VendorNewlyFlagged": ("vendor_newly_flagged", "Messages that only the vendor flags"),
    "Photos": ("photos", "Photos checked"),
    "FlaggedPhotos": ("flagged_photos", "Photos that were not Appropriate"),
}
_OF_A_SHADOW = {
    "ShadowChecks": ("shadow_checks", "Messages that the shadow scored"),
    "ShadowDisagreements": ("shadow_disagreements", "Verdicts that differ from the live ones"),
    "ShadowNewlyFlagged": ("shadow_newly_flagged", "Messages that only the shadow flags"),
    "ShadowFailures": ("shadow_failures", "Crashes of the shadow"),
}


class Metrics:
    def __init__(self) -> None:
        self._registry = own = CollectorRegistry()

        def counter(name: str, meaning: str, *labels: str) -> Counter:
            return Counter(name, meaning, labels, namespace="presend", registry=own)

        self._requests = counter("requests", "Requests answered", "route", "status")
        self._messages = counter("messages", "Messages checked", "verdict", "bundle")
        self._counts = {name: counter(*about) for name, about in _COUNTS.items()}
        self._shadow = {name: counter(*about, "bundle") for name, about in _OF_A_SHADOW.items()}
        self._seconds = Histogram(
            "presend_request_duration_seconds",
            "From a request's arrival to its answer",
            ["route"],
            buckets=_SECONDS,
            registry=own,
        )
        count_undelivered_with(self._counts["UndeliveredEvents"].inc)
        if "PROMETHEUS_MULTIPROC_DIR" in os.environ:
            self._registry = CollectorRegistry()
            MultiProcessCollector(self._registry)  # type: ignore[no-untyped-call]

    def count(self, outcome: Outcome) -> None:
        route = outcome.route or "none"
        self._requests.labels(route, outcome.status).inc()
        self._seconds.labels(route).observe(outcome.milliseconds / 1_000)
        for name, amount in outcome.counts.items():
            self._counts[name].inc(amount)
        for bundle, counts in outcome.counts_by_bundle.items():
            for name, amount in counts.items():
                if name in _VERDICTS:
                    self._messages.labels(_VERDICTS[name], bundle).inc(amount)
                else:
                    self._shadow[name].labels(bundle).inc(amount)

    def text(self) -> str:
        return generate_latest(self._registry).decode()
