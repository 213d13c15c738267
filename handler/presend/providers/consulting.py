"""Asks the providers about one message, all at once and while our own models run."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Generic, TypeVar

from presend.errors import ProviderError
from presend.providers.background import Background
from presend.providers.breaker import Breaker
from presend.providers.cleantalk import CleanTalk, Opinion
from presend.providers.reputation import Reputation

if TYPE_CHECKING:
    from presend.providers.countries import Countries

_Answer = TypeVar("_Answer")
# It leaves the rest of a check's 200 ms for the store and the gateway.
_WAIT_SECONDS = 0.14
_SLOTS = 10_000


@dataclass(frozen=True)
class Vendor:
    service: CleanTalk
    percent: float
    # Its opinions are counted, and never used.
    is_shadow: bool = False

    def includes(self, member_id: str | None) -> bool:
        """The same on every machine. Raising the percentage only adds members."""
        if member_id is None:
            return self.percent >= 100
        digest = hashlib.sha256(b"vendor " + member_id.encode(errors="replace")).digest()
        return int.from_bytes(digest[:8]) % _SLOTS < self.percent * _SLOTS / 100


@dataclass
class Findings:
    opinion: Opinion | None = None
    opinion_failure: Exception | None = None
    has_bad_ip: bool | None = None
    country: str | None = None
    address_failures: list[Exception] = field(default_factory=list)
    # The address was not looked up, to stay within the rate limit.
    is_over_quota: bool = False


class Providers:
    def __init__(
        self, vendor: Vendor | None, reputation: Reputation | None, countries: "Countries | None"
    ) -> None:
        self.vendor, self._reputation, self._countries = vendor, reputation, countries
        self._breakers = {name: Breaker() for name in ("vendor", "reputation", "countries")}

    @property
    def reads_addresses(self) -> bool:
        return bool(self._reputation or self._countries)

    def consult(
        self, masked: Callable[[], str] | None, member_id: str | None, address: str | None
    ) -> Callable[[], Findings]:
        """Starts the calls, and gives a function that waits for them. That never raises."""
        vendor, reputation, countries = self.vendor, self._reputation, self._countries
        opinion = listing = country = None
        if vendor and masked and vendor.includes(member_id):
            breaker, judge = self._breakers["vendor"], vendor.service.judge
            opinion = _Call("CleanTalk", breaker, lambda: judge(masked(), address))
        known = reputation.cached(address) if reputation and address else None
        if reputation and address and known is None:
            breaker = self._breakers["reputation"]
            listing = _Call("CleanTalk", breaker, lambda: reputation.is_bad(address))
        if countries and address:
            breaker = self._breakers["countries"]
            country = _Call("the country database", breaker, lambda: countries.of(address))

        def wait() -> Findings:
            found = Findings(has_bad_ip=known)
            if opinion:
                found.opinion, found.opinion_failure = opinion.wait()
            if listing:
                found.has_bad_ip, failure = listing.wait()
                found.is_over_quota = found.has_bad_ip is None and failure is None
                found.address_failures += filter(None, [failure])
            if country:
                found.country, failure = country.wait()
                found.address_failures += filter(None, [failure])
            return found

        return wait


class _Call(Generic[_Answer]):
    def __init__(self, name: str, breaker: Breaker, task: Callable[[], _Answer]) -> None:
        self._name, self._breaker, self._refusal = name, breaker, breaker.refusal()
        self._running = None if self._refusal else Background(task, _WAIT_SECONDS)

    def wait(self) -> tuple[_Answer | None, Exception | None]:
        if self._running is None:
            return None, self._refusal
        try:
            answer = self._running.result(ProviderError(f"{self._name} was too slow"))
        except Exception as error:  # The check goes on without it.
            self._breaker.note(error)
            return None, error
        self._breaker.note(None)
        return answer, None
