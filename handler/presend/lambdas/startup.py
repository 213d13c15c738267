"""What the functions behind the gateway share."""

import os
from collections.abc import Callable
from contextlib import suppress

from presend.api.app import App
from presend.api.site import Site
from presend.bundle.homes import find_home
from presend.errors import BundleError, SettingsError
from presend.keys.homes import find_key_home
from presend.review.desk import open_desk
from presend.settings import is_deployed, location_setting, reload_seconds

# Lambda stops an init phase after ten seconds, imports included.
INIT_SECONDS = 6.0


def app_for(site: Site, *, impatient: bool) -> App:
    keys = location_setting("PRESEND_KEYS")
    if keys is None and is_deployed():
        raise SettingsError("PRESEND_KEYS is not set, and a deployed function never runs open")
    key_home = find_key_home(keys, impatient=True) if keys else None
    desk = open_desk(impatient=impatient)
    return App(find_home(impatient=impatient), key_home, reload_seconds(), desk, [site])


def warm_up(load: Callable[[], object]) -> None:
    """Lambda's init phase has a whole CPU, and with provisioned concurrency no caller waits."""
    if "AWS_LAMBDA_RUNTIME_API" in os.environ:
        with suppress(BundleError):
            load()
