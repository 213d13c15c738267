"""The key ring, cached in a running process."""

import math
import time
from collections.abc import Callable

from presend.errors import StorageError
from presend.keys.homes import KeyHome
from presend.keys.ring import KeyRing

_RETRY_SECONDS = 2.0


class LiveKeys:
    """Fails closed: once it is stale, a ring that can't be read again admits nobody."""

    def __init__(
        self,
        home: KeyHome,
        interval: float,
        on_failure: Callable[[Exception], None],
        clock: Callable[[], float] = time.time,
    ) -> None:
        self._home, self._interval, self._on_failure, self._clock = (
            home,
            interval,
            on_failure,
            clock,
        )
        self._ring: KeyRing | None = None
        self._read_at = -math.inf

    def get(self) -> KeyRing:
        wait = self._interval if self._ring else min(self._interval, _RETRY_SECONDS)
        if abs(self._clock() - self._read_at) >= wait:
            self._ring = None
            try:
                self._ring = self._home.read()
            except StorageError as error:
                self._on_failure(error)
            self._read_at = self._clock()
        if self._ring is None:
            raise StorageError("the API keys could not be read; the log has the cause")
        return self._ring
