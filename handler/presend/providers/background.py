"""Runs a call in a thread of its own, so that its caller can stop waiting at a deadline."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from typing import Generic, TypeVar

_Result = TypeVar("_Result")
# Calls that were given up on may still be running.
_ROOM = threading.BoundedSemaphore(512)


class Background(Generic[_Result]):
    """A socket's timeout starts again with each byte, and doesn't cover looking up a name."""

    def __init__(self, task: Callable[[], _Result], seconds: float) -> None:
        self._future: Future[_Result] = Future()
        self._deadline = time.monotonic() + seconds
        if _ROOM.acquire(blocking=False):
            threading.Thread(target=self._run, args=(task,), daemon=True).start()

    def result(self, if_late: Exception) -> _Result:
        try:
            return self._future.result(max(self._deadline - time.monotonic(), 0))
        except TimeoutError:
            raise if_late from None

    def _run(self, task: Callable[[], _Result]) -> None:
        try:
            self._future.set_result(task())
        except Exception as error:
            self._future.set_exception(error)
        finally:
            _ROOM.release()
