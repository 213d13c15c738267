"""Looks for something newer in the background, so that a slow S3 can't hold up a request."""

import math
import threading
from collections.abc import Callable
from queue import SimpleQueue

# With nothing to serve, a whole interval is too long to wait for the next try.
_RETRY_SECONDS = 2.0
_EMPTY_HANDED_WAIT = 8.0
# An interval of 0 is for trying things out, where seeing a change at once matters most.
_EAGER_WAIT = 0.75
_MOST_SHARE_WAITED = 0.1


class Refresher:
    """Lambda freezes threads between invocations, so each request lends a look a little time."""

    def __init__(
        self,
        look: Callable[[], None],
        interval: float,
        budget: float,
        on_failure: Callable[[Exception], None],
        clock: Callable[[], float],
    ) -> None:
        """`clock` is the wall clock: a monotonic one may not count the time spent frozen."""
        self._look, self._interval, self._budget = look, interval, budget
        self._on_failure, self._clock = on_failure, clock
        self._thread = threading.Thread()
        self._failures: SimpleQueue[Exception] = SimpleQueue()
        self._looked_at = self._waited_at = -math.inf

    def start_if_due(self, *, is_empty_handed: bool) -> bool:
        gap = min(self._interval, _RETRY_SECONDS) if is_empty_handed else self._interval
        if self._thread.is_alive() or abs(self._clock() - self._looked_at) < gap:
            return False
        self._thread = threading.Thread(target=self._run, daemon=True)
        self._thread.start()
        return True

    def tick(self, *, is_empty_handed: bool, most_seconds: float = math.inf) -> None:
        """Call it on each request. A failure is reported here, in the request's own thread."""
        is_new = self.start_if_due(is_empty_handed=is_empty_handed)
        if self._thread.is_alive():
            if is_empty_handed:
                wait = _EMPTY_HANDED_WAIT
            elif is_new and self._interval == 0:
                wait = _EAGER_WAIT
            else:
                # Under load there is no need to wait long, and a queue would build if each did.
                wait = min(self._budget, _MOST_SHARE_WAITED * abs(self._clock() - self._waited_at))
            self._thread.join(min(wait, most_seconds))
            self._waited_at = self._clock()
        while not self._failures.empty():
            self._on_failure(self._failures.get())

    def make_due(self) -> None:
        self._looked_at = -math.inf

    def note_look(self) -> None:
        self._looked_at = self._clock()

    def _run(self) -> None:
        try:
            self._look()
        except Exception as error:  # Whatever went wrong, what we have goes on serving.
            self._failures.put(error)
        finally:
            self.note_look()
