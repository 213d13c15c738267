"""The key ring, cached in a running process."""

import math
import time
from collections.abc import Callable

from presend.errors import StorageError
from presend.keys.locations import KeyLocation, locate_keys
from presend.keys.ring import DamagedKeysError, KeyRing
from presend.runtime.reloading import OnFailure, Reloader
from presend.runtime.settings import location_setting, reload_seconds

_BUDGET_SECONDS = 0.05
# Long enough to cover an outage of S3, and short enough that a revoked key can't outlast one.
_GRACE_SECONDS = 300


class LiveKeys:
    """Fails closed: a ring that is damaged, or can't be read for minutes, admits nobody."""

    def __init__(
        self, location: KeyLocation, interval: float, clock: Callable[[], float] = time.time
    ) -> None:
        self._location, self._life, self._clock = location, interval + _GRACE_SECONDS, clock
        self._reloader = Reloader(self._read, interval, _BUDGET_SECONDS, clock)
        self._held: tuple[KeyRing | None, float] = None, -math.inf
        self._last_read_worked = False

    def prefetch(self) -> None:
        self._reloader.start_if_due(has_nothing=True)

    def get(self, on_failure: OnFailure | None = None) -> KeyRing:
        self._reloader.tick(on_failure, has_nothing=self._fresh() is None)
        if self._fresh() is None and self._last_read_worked:
            # That read began before a long freeze, so what it brought is already too old.
            self._reloader.make_due()
            self._reloader.tick(on_failure, has_nothing=True)
        if (ring := self._fresh()) is None:
            raise StorageError("the API keys could not be read; the log has the cause")
        return ring

    def _fresh(self) -> KeyRing | None:
        ring, read_at = self._held
        return ring if abs(self._clock() - read_at) < self._life else None

    def _read(self) -> None:
        # The time at the start, since the function may be frozen with the answer on its way.
        began, self._last_read_worked = self._clock(), False
        try:
            self._held = self._location.read(), began
            self._last_read_worked = True
        except DamagedKeysError:
            self._held = None, began
            raise


def open_keys(location: str | None = None) -> LiveKeys | None:
    """From `location`, or else `PRESEND_KEYS`. None where callers need no key."""
    named = location or location_setting("PRESEND_KEYS")
    return LiveKeys(locate_keys(named, fail_fast=True), reload_seconds()) if named else None
