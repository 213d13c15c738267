"""What the functions do when they start."""

import os
from collections.abc import Callable, Sequence
from contextlib import suppress

from presend.errors import BundleError, SettingsError
from presend.keys.live import open_keys
from presend.runtime.settings import is_deployed
from presend.service.resources import Resources, open_resources
from presend.web.app import App
from presend.web.routing import Route

# Lambda stops an init phase after ten seconds, imports included.
_INIT_SECONDS = 6.0


def build_app(routes: Sequence[Route], *, fail_fast: bool) -> App:
    if keys := open_keys():
        keys.prefetch()
    elif is_deployed():
        raise SettingsError("PRESEND_KEYS is not set, and a deployed function never runs open")
    return App(open_resources(fail_fast=fail_fast), keys, routes)


def warm_up(resources: Callable[[], Resources]) -> None:
    """Lambda's init phase has a whole CPU, and with provisioned concurrency no caller waits."""
    if "AWS_LAMBDA_RUNTIME_API" in os.environ:
        with suppress(BundleError):
            resources().bundles.get(most_seconds=_INIT_SECONDS)
