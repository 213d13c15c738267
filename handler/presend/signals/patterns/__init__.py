"""Contact details, links and payment addresses in a message. No link is ever visited."""

from presend.signals.patterns.domains import Domains, normalized_domain
from presend.signals.patterns.emails import possible_emails
from presend.signals.patterns.finder import find_all
from presend.signals.patterns.phones import possible_phones
from presend.signals.patterns.reading import read
from presend.signals.signal import Signal
from presend.text.mapped import MappedText

__all__ = ["Domains", "contact_spans", "find_patterns", "normalized_domain"]

_MOST_OF_A_NAME = 50


def find_patterns(message: str, domains: Domains, folded: MappedText | None = None) -> list[Signal]:
    """The pattern signals in order of position. Pass `fold(message)` if you have it already."""
    reading = read(message, folded)
    signals = [
        Signal(name, score, *reading.mapped.original_span(start, end))
        for name, found in find_all(reading, domains).items()
        if found
        for start, end, score in sorted(found)[:_MOST_OF_A_NAME]
    ]
    return sorted(signals, key=lambda signal: signal.start or 0)


def contact_spans(message: str, folded: MappedText | None = None) -> list[tuple[int, int, str]]:
    """Start, end and signal name of all that may identify someone, the surer ones first.

    For masking: there is no limit, spans may overlap, and doubtful numbers and addresses count.
    """
    reading = read(message, folded)
    found = find_all(reading, Domains())
    kinds = [(name, found[name]) for name in ("email", "phone", "payment_address", "handle")]
    kinds += ("email", list(possible_emails(reading))), ("phone", list(possible_phones(reading)))
    return [
        (*reading.mapped.original_span(start, end), name)
        for name, spans in kinds
        for start, end, _ in spans
    ]
