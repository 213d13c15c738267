"""Runs every pattern, and settles which one gets a stretch that several match."""

from collections.abc import Iterable

from presend.signals.patterns.domains import Domains
from presend.signals.patterns.emails import emails
from presend.signals.patterns.handles import handles, handles_in_links
from presend.signals.patterns.link_signals import judged_links
from presend.signals.patterns.payments import payment_addresses, payment_contacts, payment_names
from presend.signals.patterns.phones import phones
from presend.signals.patterns.reading import Found, Reading
from presend.signals.signal import PRESENT


def find_all(reading: Reading, domains: Domains) -> dict[str, list[Found]]:
    """The earlier pattern wins: an address's domain is no link, and a card's digits no phone."""
    taken, paid = bytearray(len(reading.text)), bytearray(len(reading.text))
    candidates = list(judged_links(reading, domains))
    links = _claim((link for link in candidates if _is_no_address(link, reading)), taken)
    addresses = _claim(emails(reading), taken)
    links += _claim(candidates, taken)
    payments = _claim(payment_addresses(reading), paid)
    _claim(payments, taken)
    numbers = _claim(phones(reading), taken)
    payments += _claim(payment_contacts(reading, addresses + numbers), paid)
    payments += _claim(payment_names(reading), taken)
    return {
        "phone": numbers,
        "email": addresses,
        "handle": [*_claim(handles(reading), taken), *handles_in_links(reading)],
        "link": [(start, end, 1.0) for start, end, _ in links],
        "suspicious_link": [link for link in links if link[2] >= PRESENT],
        "payment_address": payments,
    }


def _is_no_address(link: Found, reading: Reading) -> bool:
    """Whether a link stays one when it could be read as the end of an e-mail address."""
    start, end, suspicion = link
    typed = reading.original(start, end)
    is_undisguised = len(typed) == end - start and " " not in typed
    is_bait = suspicion >= PRESENT and reading.before(start, 4) == " at " and is_undisguised
    return is_bait or "/" in reading.text[start:end]


def _claim(found: Iterable[Found], taken: bytearray) -> list[Found]:
    """Those that overlap nothing taken so far, which they then take."""
    kept = []
    for start, end, score in found:
        if taken.find(1, start, end) < 0:
            taken[start:end] = b"\1" * (end - start)
            kept.append((start, end, score))
    return kept
