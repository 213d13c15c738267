"""A store that lets a test step in between two writes."""

from presend.review.cases import owner_of

_PREFIXES = "case/", "context/", "history/", "standing", "text/", "under_review"


class Crash(BaseException):
    """The process has died, so no handler of the product's may catch this."""


class InterruptedStore:
    """Calls `interrupt` before its write of this number. After a Crash, no call does anything."""

    def __init__(self, store, writes, interrupt=None):
        self._store, self._writes, self._interrupt = store, writes, interrupt
        self.was_interrupted = False

    def __getattr__(self, name):
        def call(*arguments):
            if name in ("put", "erase"):
                self._writes -= 1
                if self._writes == -1:
                    self.was_interrupted = True
                    if self._interrupt:
                        self._interrupt()
            if self.was_interrupted and not self._interrupt:
                raise Crash
            return getattr(self._store, name)(*arguments)

        return call


def records_of(store, member):
    return [r.key.name for prefix in _PREFIXES for r in store.owned_by(owner_of(member), prefix)]
