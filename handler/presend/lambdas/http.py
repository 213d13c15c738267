"""The function behind API Gateway."""

import os
from contextlib import suppress
from functools import cache
from typing import Any

from presend.api.app import App
from presend.api.telemetry import emit_metrics, log_outcome
from presend.bundle.homes import find_home
from presend.errors import BundleError, SettingsError
from presend.keys.homes import find_key_home
from presend.settings import is_deployed, location_setting, reload_seconds


def handler(event: Any, context: Any) -> dict[str, Any]:
    response, outcome = _app().handle(event)
    log_outcome(outcome)
    emit_metrics(outcome)
    return response


@cache
def _app() -> App:
    keys = location_setting("PRESEND_KEYS")
    if keys is None and is_deployed():
        raise SettingsError("PRESEND_KEYS is not set, and a deployed function never runs open")
    key_home = find_key_home(keys, impatient=True) if keys else None
    return App(find_home(impatient=True), key_home, reload_seconds())


# Lambda's init phase has a whole CPU, and with provisioned concurrency no caller waits for it.
if "AWS_LAMBDA_RUNTIME_API" in os.environ:
    with suppress(BundleError):
        _app().bundles.get()
