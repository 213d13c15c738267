"""What providers say of a message or its sender, as facts for the rules."""

from typing import NamedTuple

from presend.signals.signal import Signal


class Outside(NamedTuple):
    # A vendor's opinion of the text, where it was asked and its answer counts.
    is_spam: bool | None = None
    has_bad_ip: bool = False
    country: str | None = None

    @property
    def signals(self) -> tuple[Signal, ...]:
        return (Signal("bad_ip", 1.0),) if self.has_bad_ip else ()

    @property
    def facts(self) -> dict[str, float]:
        place = {"country": 1.0, country_fact(self.country): 1.0} if self.country else {}
        return place | {signal.name: signal.score for signal in self.signals}


def country_fact(code: str) -> str:
    return f"country:{code}"
