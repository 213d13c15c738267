"""What a process keeps between requests, and how it is built from the settings."""

from functools import partial
from typing import TYPE_CHECKING

from presend.bundle.live import LiveBundle
from presend.bundle.locations import BundleLocation, locate_bundle
from presend.review.quota import take_call
from presend.review.service import ReviewService, open_reviews
from presend.runtime.settings import (
    drops_unknown_attributes,
    location_setting,
    reload_seconds,
    uses_providers,
)
from presend.service.recording import Recorder

if TYPE_CHECKING:
    from presend.images.scanner import Scanner
    from presend.providers.consulting import Providers


class Resources:
    """Threads may share one. It holds nothing of any request."""

    def __init__(
        self, location: BundleLocation, interval: float, reviews: ReviewService | None = None
    ) -> None:
        self.bundles = LiveBundle(location, interval)
        self.reviews = reviews
        self.drops_unknown_attributes = drops_unknown_attributes()
        self.recorder = Recorder(reviews) if reviews else None
        self.providers = _open_providers(reviews)
        self.scanner = _open_scanner()


def open_resources(
    bundle: str | None = None, store: str | None = None, *, fail_fast: bool = True
) -> Resources:
    """The arguments override `PRESEND_BUNDLE` and `PRESEND_STORE`."""
    location = locate_bundle(bundle, fail_fast=fail_fast)
    return Resources(location, reload_seconds(), open_reviews(store, fail_fast=fail_fast))


# These two import their packages only once they are set up, which keeps them out of a cold start.


def _open_providers(reviews: ReviewService | None) -> "Providers | None":
    if not uses_providers():
        return None
    from presend.providers.opening import open_providers

    return open_providers(partial(take_call, reviews.store) if reviews else None)


def _open_scanner() -> "Scanner | None":
    if not (provider := location_setting("PRESEND_IMAGE_PROVIDER")):
        return None
    from presend.images.scanner import open_scanner

    return open_scanner(provider)
