"""Contact details, links and payment addresses in a message. No link is ever visited."""

import re

from presend.signals.patterns import plain
from presend.signals.patterns.domains import Domains, normalized_domain
from presend.signals.signal import Signal
from presend.text.links import link_ranges
from presend.text.mapped import MappedText

__all__ = ["Domains", "find_patterns", "normalized_domain"]


def find_patterns(message: str, domains: Domains, folded: MappedText | None = None) -> list[Signal]:
    found = [
        Signal(name, 1.0, *match.span())
        for name, pattern in (("email", plain.EMAIL), ("phone", plain.PHONE))
        for match in re.finditer(pattern, message)
    ]
    for start, end in link_ranges(message):
        found.append(Signal("link", 1.0, start, end))
        host = message[start:end].lower().split("://")[-1].split("/")[0]
        if domains.listing(host) == "refused":
            found.append(Signal("suspicious_link", 1.0, start, end))
    return sorted(found, key=lambda signal: signal.start or 0)
