"""Keeps the newest good bundle loaded in a running process."""

import math
import time
from collections.abc import Callable

from presend.bundle.homes import Home
from presend.bundle.loaded import Bundle
from presend.errors import BundleError

# With nothing to serve, a whole interval is too long to wait for the next try.
_RETRY_SECONDS = 2.0


class LiveBundle:
    def __init__(
        self,
        home: Home,
        interval: float,
        on_failure: Callable[[Exception], None],
        clock: Callable[[], float] = time.time,
    ) -> None:
        # The wall clock, since a monotonic one may not count the time that a Lambda is frozen.
        self.home, self._interval, self._on_failure, self._clock = (
            home,
            interval,
            on_failure,
            clock,
        )
        self._bundle: Bundle | None = None
        self._looked_at = -math.inf

    def get(self) -> Bundle:
        """The bundle to answer from. It is swapped whole or not at all."""
        wait = self._interval if self._bundle else min(self._interval, _RETRY_SECONDS)
        if abs(self._clock() - self._looked_at) >= wait:
            try:
                self.load()
            except Exception as error:  # Whatever went wrong, the last good bundle goes on serving.
                self._on_failure(error)
        if self._bundle is None:
            raise BundleError("no bundle could be loaded; the log has the cause")
        return self._bundle

    def load(self) -> None:
        """Look now, and raise if what is there can't be served."""
        try:
            contents = self.home.current()
            if self._bundle is None or contents.manifest != self._bundle.manifest:
                self._bundle = Bundle(contents, previous=self._bundle)
        finally:
            self._looked_at = self._clock()
