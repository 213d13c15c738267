"""The key ring, cached in a running process."""

import math
import time
from collections.abc import Callable

from presend.errors import StorageError
from presend.keys.homes import KeyHome
from presend.keys.ring import DamagedKeysError, KeyRing
from presend.refresh import Refresher

_BUDGET_SECONDS = 0.05
# Long enough to ride out a fault of S3's, and short enough that a revoked key can't outlast one.
_GRACE_SECONDS = 300


class LiveKeys:
    """Fails closed: a ring that is damaged, or can't be read for minutes, admits nobody."""

    def __init__(
        self,
        home: KeyHome,
        interval: float,
        on_failure: Callable[[Exception], None],
        clock: Callable[[], float] = time.time,
    ) -> None:
        self._home, self._life, self._clock = home, interval + _GRACE_SECONDS, clock
        self._refresher = Refresher(self._read, interval, _BUDGET_SECONDS, on_failure, clock)
        self._held: tuple[KeyRing | None, float] = None, -math.inf
        self._last_read_worked = False

    def prefetch(self) -> None:
        self._refresher.start_if_due(is_empty_handed=True)

    def get(self) -> KeyRing:
        self._refresher.tick(is_empty_handed=self._fresh() is None)
        if self._fresh() is None and self._last_read_worked:
            # That read began before a long freeze, so what it brought is already too old.
            self._refresher.make_due()
            self._refresher.tick(is_empty_handed=True)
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
            self._held = self._home.read(), began
            self._last_read_worked = True
        except DamagedKeysError:
            self._held = None, began
            raise
