"""What in a message could tie its sender to another account, in one spelling for each."""

import hashlib
import re
from collections.abc import Iterator

from presend import Result
from presend.signals.patterns.brands import SHORTENERS
from presend.signals.patterns.digit_runs import digit_runs
from presend.signals.patterns.links import links
from presend.signals.patterns.reading import read
from presend.signals.patterns.suffixes import split_host
from presend.signals.patterns.suspicion import is_honest
from presend.text.fold import fold

# Enough to tell numbers apart, and the same with or without a country code.
_PHONE_DIGITS = 9
# A shorter text is often a greeting or a stock request, which strangers share by chance.
_LEAST_PHRASE_WORDS, _LEAST_SCAM_WORDS, _LEAST_SCRIPT_WORDS = 6, 10, 14
_SHINGLE, _SCRIPT_KEYS = 10, 3
_WORD = re.compile(r"[^\W\d_]+")
_AT = re.compile(r"\s*(?:[(\[{<]\s*(?:at|@)\s*[)\]}>]|\s(?:at|arroba)\s|@)\s*")


def identifiers(result: Result, *, is_scam: bool) -> list[dict[str, str]]:
    found = dict.fromkeys((*_contacts(result), *_links(result), *_scripts(result, is_scam)))
    return [{"kind": kind, "value": value[:200]} for kind, value in found if value]


def _contacts(result: Result) -> Iterator[tuple[str, str]]:
    for signal in result.signals:
        if signal.name not in ("phone", "email", "handle", "payment_address"):
            continue
        text = read(result.message[signal.start : signal.end]).text
        if signal.name == "phone" or (signal.name == "handle" and text.lstrip("+").isdigit()):
            digits = "".join(group.digits for run in digit_runs(text) for group in run)
            # Fewer are the end of a number that began in an earlier message.
            yield "phone", digits[-_PHONE_DIGITS:] if len(digits) >= 7 else ""
        elif signal.name == "email":
            yield "email", _AT.sub("@", text).replace(" ", "")
        else:
            yield signal.name, re.sub(r"[\s-]", "", text).lstrip("@$~")


def _links(result: Result) -> Iterator[tuple[str, str]]:
    spans = {
        name: {s.start for s in result.signals if s.name == name}
        for name in ("link", "suspicious_link")
    }
    if not spans["link"]:
        return
    reading = read(result.message)
    for link in links(reading):
        start, _ = reading.mapped.original_span(link.start, link.end)
        host, (_, name, suffix) = link.host.removeprefix("www."), split_host(link.host)
        if start in spans["suspicious_link"] and f"{name}.{suffix}" not in SHORTENERS:
            # Its owner can give each victim another path.
            yield "site", host
        elif start in spans["link"]:
            is_known = is_honest(link.host, name, suffix)
            path = link.path if is_known else re.split("[?#]", link.path)[0]
            yield "known_link" if is_known else "link", host + path.rstrip("/")
            if not (is_known or f"{name}.{suffix}" in SHORTENERS):
                yield "site", host


def _scripts(result: Result, is_scam: bool) -> Iterator[tuple[str, str]]:
    """The least hashes of its runs of words, which copies share though a name or a sum differs."""
    characters = list(result.message[:2_000])
    for signal in result.signals:
        if signal.start is not None and signal.end is not None:
            characters[signal.start : signal.end] = " " * len(characters[signal.start : signal.end])
    words = _WORD.findall(fold("".join(characters)).text)
    if len(words) >= _LEAST_PHRASE_WORDS:
        least = _LEAST_SCAM_WORDS if is_scam else _LEAST_SCRIPT_WORDS
        kind = "script" if len(words) >= least else "phrase"
        runs = (" ".join(words[n : n + _SHINGLE]) for n in range(max(len(words) - _SHINGLE + 1, 1)))
        hashes = {hashlib.blake2b(run.encode(), digest_size=8).hexdigest() for run in runs}
        yield from ((kind, each) for each in sorted(hashes)[:_SCRIPT_KEYS])
