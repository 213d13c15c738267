"""A circuit breaker: after many failures in a row, checks stop waiting for a provider."""

import math
import time

from presend.errors import ProviderError

_FAILURES, _OPEN_SECONDS = 10, 2.0


class Breaker:
    def __init__(self) -> None:
        self._failures, self._open_until, self._cause = 0, -math.inf, ""

    def refusal(self) -> ProviderError | None:
        if time.monotonic() < self._open_until:
            return ProviderError(f"{self._cause} a moment ago")
        if self._failures >= _FAILURES:
            # This call is the one trial.
            self._open_until = time.monotonic() + _OPEN_SECONDS
        return None

    def note(self, failure: Exception | None) -> None:
        self._failures = self._failures + 1 if failure else 0
        self._cause = str(failure) if isinstance(failure, ProviderError) else "a provider failed"
        is_open = self._failures >= _FAILURES
        self._open_until = time.monotonic() + _OPEN_SECONDS if is_open else -math.inf
