"""Keeps the newest good bundle, and any candidate, loaded in a running process."""

import math
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass

from presend.bundle.contents import Contents
from presend.bundle.loaded import Bundle
from presend.bundle.locations import BundleLocation
from presend.bundle.trial import Trial
from presend.errors import BundleError
from presend.runtime.memory import release_freed_memory
from presend.runtime.reloading import OnFailure, Reloader

_BUDGET_SECONDS = 0.1


@dataclass(frozen=True, slots=True)
class LoadedBundles:
    live: Bundle
    trial: Trial | None = None
    candidate: Bundle | None = None

    def answering(self, member_id: str | None) -> Bundle:
        if self.trial and self.candidate and self.trial.includes(member_id):
            return self.candidate
        return self.live

    @property
    def shadow(self) -> Bundle | None:
        return self.candidate if self.trial and self.trial.mode == "shadow" else None


class LiveBundle:
    def __init__(
        self, location: BundleLocation, interval: float, clock: Callable[[], float] = time.time
    ) -> None:
        self.location = location
        self._reloader = Reloader(self.load, interval, _BUDGET_SECONDS, clock)
        self._loading = threading.Lock()
        self._current: LoadedBundles | None = None

    def get(
        self, on_failure: OnFailure | None = None, most_seconds: float = math.inf
    ) -> LoadedBundles:
        """What to answer from. It is swapped whole or not at all."""
        self._reloader.tick(
            on_failure, has_nothing=self._current is None, most_seconds=most_seconds
        )
        if self._current is None:
            raise BundleError("no bundle could be loaded; the log has the cause")
        return self._current

    def load(self) -> None:
        """Reload now, and raise if what is there can't be served."""
        with self._loading:
            contents, trial, read_candidate = self.location.read_versions()
            loaded = LoadedBundles(
                self._load(contents, self._current.live if self._current else None)
            )
            # A candidate that fails must not keep the live bundle from serving.
            try:
                if trial:
                    loaded = LoadedBundles(
                        loaded.live, trial, self._load(read_candidate(), loaded.live)
                    )
            finally:
                self._current = loaded
                self._reloader.note_reload()
                # At every reload: a request may have held the old bundle when it was replaced.
                release_freed_memory()

    def _load(self, contents: Contents, fallback: Bundle | None) -> Bundle:
        held = (self._current.live, self._current.candidate) if self._current else ()
        for bundle in held:
            if bundle and bundle.manifest == contents.manifest:
                return bundle
        alike = (b for b in held if b and b.manifest.models == contents.manifest.models)
        return Bundle(contents, previous=next(alike, fallback))
