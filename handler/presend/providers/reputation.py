"""CleanTalk's `spam_check`: whether an address is on its blocklist."""

import math
import threading
import time
from collections import OrderedDict
from collections.abc import Callable

from presend.errors import ProviderError
from presend.providers.cleantalk import error_problem, whole_number
from presend.providers.http import JsonService, status_problem
from presend.providers.secrets import Secret

URL = "https://api.cleantalk.org/"
# CleanTalk allows 100 in any 60 seconds, and those can take in parts of two minutes.
CALLS_A_MINUTE = 50
_SECONDS = 3.0
_KEPT_SECONDS, _MOST_KEPT = 6 * 3_600, 50_000
_OVER_THE_LIMIT = 10

# Takes one of a minute's calls for all processes together, and says whether one was left.
SharedQuota = Callable[[int, int], bool]


class Reputation:
    def __init__(
        self,
        key: Secret,
        url: str = URL,
        shared: SharedQuota | None = None,
        clock: Callable[[], float] = time.time,
    ) -> None:
        self._key, self._service = key, JsonService("CleanTalk", url, _SECONDS)
        self._shared, self._clock, self._lock = shared, clock, threading.Lock()
        self._known: OrderedDict[str, tuple[float, bool]] = OrderedDict()
        self._asking = [threading.Lock() for _ in range(256)]
        self._minute, self._calls, self._paused_until = 0, 0, -math.inf

    def cached(self, address: str) -> bool | None:
        with self._lock:
            at, is_bad = self._known.get(address, (-math.inf, None))
        return is_bad if self._clock() - at < _KEPT_SECONDS else None

    def is_bad(self, address: str) -> bool | None:
        """None if this minute's calls are used up."""
        # A burst from one address makes one call.
        with self._asking[hash(address) % len(self._asking)]:
            if (known := self.cached(address)) is not None or not self._take_call():
                return known
            is_bad = self._ask(address)
            with self._lock:
                self._known[address] = self._clock(), is_bad
                self._known.move_to_end(address)
                if len(self._known) > _MOST_KEPT:
                    self._known.popitem(last=False)
            return is_bad

    def _take_call(self) -> bool:
        now = self._clock()
        with self._lock:
            if (minute := int(now // 60)) != self._minute:
                self._minute, self._calls = minute, 0
            if self._calls >= CALLS_A_MINUTE or now < self._paused_until:
                return False
            self._calls += 1
        if self._shared and not self._shared(minute, CALLS_A_MINUTE):
            self._calls = CALLS_A_MINUTE
            return False
        return True

    def _ask(self, address: str) -> bool:
        query = {"method_name": "spam_check", "auth_key": self._key.value(), "ip": address}
        status, answer = self._service.call(query=query)
        number = whole_number(answer.get("error_no") or 0)
        if status == 429 or number == _OVER_THE_LIMIT:
            self._paused_until = self._clock() + 60
        if status != 200:
            raise ProviderError(f"CleanTalk {status_problem(status)}")
        if number != 0:
            raise ProviderError(error_problem(number))
        # The one record, however CleanTalk spells the address.
        data = answer.get("data")
        record = next(iter(data.values()), None) if isinstance(data, dict) else None
        appears = whole_number(record.get("appears")) if isinstance(record, dict) else None
        if appears not in (0, 1):
            raise ProviderError("CleanTalk answered with no record of the address")
        return appears == 1
