"""Reloads in the background, so that a slow S3 can't hold up a request."""

import math
import threading
from collections.abc import Callable
from contextlib import suppress
from queue import Empty, SimpleQueue

from presend.errors import StorageError

OnFailure = Callable[[Exception], None]

# With nothing loaded, a whole interval is too long to wait for the next try.
_RETRY_SECONDS = 2.0
_FIRST_LOAD_WAIT = 8.0
# An interval of 0 is for trying things out, where seeing a change at once matters most.
_EAGER_WAIT = 0.75
_MOST_SHARE_WAITED = 0.1


class Reloader:
    """Lambda freezes threads between invocations, so each request waits briefly for a reload."""

    def __init__(
        self, reload: Callable[[], None], interval: float, budget: float, clock: Callable[[], float]
    ) -> None:
        """`clock` is the wall clock: a monotonic one may not count the time spent frozen."""
        self._reload, self._interval, self._budget, self._clock = reload, interval, budget, clock
        self._thread, self._lock = threading.Thread(), threading.Lock()
        self._failures: SimpleQueue[Exception] = SimpleQueue()
        self._reloaded_at = self._waited_at = -math.inf
        self._retry_after = math.inf

    def start_if_due(self, *, has_nothing: bool) -> bool:
        gap = min(self._interval, _RETRY_SECONDS if has_nothing else self._retry_after)
        with self._lock:
            if self._thread.is_alive() or abs(self._clock() - self._reloaded_at) < gap:
                return False
            self._thread = threading.Thread(target=self._run, daemon=True)
            self._thread.start()
        return True

    def tick(
        self, on_failure: OnFailure | None, *, has_nothing: bool, most_seconds: float = math.inf
    ) -> None:
        """Call it on each request. A failure is passed to the next caller with an `on_failure`."""
        is_new = self.start_if_due(has_nothing=has_nothing)
        if (thread := self._thread).is_alive():
            if has_nothing:
                wait = _FIRST_LOAD_WAIT
            elif is_new and self._interval == 0:
                wait = _EAGER_WAIT
            else:
                # Under load there is no need to wait long, and a queue would build if each did.
                wait = min(self._budget, _MOST_SHARE_WAITED * abs(self._clock() - self._waited_at))
            thread.join(min(wait, most_seconds))
            self._waited_at = self._clock()
        while on_failure and not self._failures.empty():
            with suppress(Empty):  # Another request may have taken it.
                on_failure(self._failures.get_nowait())

    def make_due(self) -> None:
        self._reloaded_at = -math.inf

    def note_reload(self) -> None:
        self._reloaded_at = self._clock()

    def _run(self) -> None:
        last_wait, self._retry_after = self._retry_after, math.inf
        try:
            self._reload()
        except Exception as error:  # Whatever went wrong, what is loaded goes on serving.
            # A lost connection may well work at once. A damaged file won't.
            if isinstance(error, StorageError):
                self._retry_after = _RETRY_SECONDS if last_wait == math.inf else 2 * last_wait
            self._failures.put(error)
        finally:
            self.note_reload()
