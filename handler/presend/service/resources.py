"""What a process keeps between requests, and how it is built from the settings."""

from presend.bundle.live import LiveBundle
from presend.bundle.locations import BundleLocation, locate_bundle
from presend.review.service import ReviewService, open_reviews
from presend.runtime.settings import drops_unknown_attributes, reload_seconds
from presend.service.recording import Recorder


class Resources:
    """Threads may share one. It holds nothing of any request."""

    def __init__(
        self, location: BundleLocation, interval: float, reviews: ReviewService | None = None
    ) -> None:
        self.bundles = LiveBundle(location, interval)
        self.reviews = reviews
        self.drops_unknown_attributes = drops_unknown_attributes()
        self.recorder = Recorder(reviews) if reviews else None


def open_resources(
    bundle: str | None = None, store: str | None = None, *, fail_fast: bool = True
) -> Resources:
    """The arguments override `PRESEND_BUNDLE` and `PRESEND_STORE`."""
    location = locate_bundle(bundle, fail_fast=fail_fast)
    return Resources(location, reload_seconds(), open_reviews(store, fail_fast=fail_fast))
