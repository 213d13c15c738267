"""Gives each kind of request its own threads, so that a slow kind can't hold up a quick one."""

import asyncio
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from presend.errors import RequestError
from presend.web.app import PHOTO_PATHS
from presend.web.envelopes import OPENAI_PATH

_Result = TypeVar("_Result")
# A body of more than this holds a long message, a batch or a long context.
_SMALL_BODY_BYTES = 2_048
_PHOTO_PATHS = (*PHOTO_PATHS, "/console/api/photos/")


class Pool:
    def __init__(self, threads: int, most_waiting: int) -> None:
        self._executor, self._room = ThreadPoolExecutor(threads), threads + most_waiting

    async def run(self, task: Callable[[], _Result]) -> _Result:
        if not self._room:
            raise RequestError("unavailable", "the server is too busy; try again")
        self._room -= 1
        try:
            return await asyncio.wrap_future(self._executor.submit(task))
        finally:
            self._room += 1


class Threads:
    def __init__(self, *, has_remote_store: bool, has_providers: bool) -> None:
        # A check is bound by the processor, so more threads only help while one waits for others.
        self._checks = Pool(16 if has_providers else 3 if has_remote_store else 1, 1_000)
        self._large = Pool(4 if has_providers else 1, 100)
        self._console, self._photos = Pool(2, 200), Pool(4, 32)
        self._health, self._probes, self.tokens = Pool(1, 1_000), Pool(2, 100), Pool(2, 1_000)

    def pool_for(self, path: str, body: bytes) -> Pool:
        if path == "/health":
            return self._health
        if path in ("/ready", "/metrics"):
            return self._probes
        if path.startswith(_PHOTO_PATHS) or (path == OPENAI_PATH and b"image_url" in body):
            return self._photos
        if path.startswith("/console"):
            return self._console
        is_large = len(body) > _SMALL_BODY_BYTES or path.endswith(
            ("/openapi.json", "/device-model")
        )
        return self._large if is_large else self._checks
