"""A team's own lists of allowed and refused domains."""

import re
from typing import Literal, NamedTuple

_LABEL = re.compile(r"(?!-)[a-z0-9_-]{1,63}(?<!-)")
_LONGEST_DOMAIN = 253


class Domains(NamedTuple):
    """Lower-case domains, each covering its subdomains. The more specific entry wins."""

    allowed: frozenset[str] = frozenset()
    refused: frozenset[str] = frozenset()

    def listing(self, host: str) -> Literal["allowed", "refused"] | None:
        """The list that covers a host in its ASCII form. An entry on both is refused."""
        host = host[-_LONGEST_DOMAIN - 1 :]
        while host:
            if host in self.refused:
                return "refused"
            if host in self.allowed:
                return "allowed"
            host = host.partition(".")[2]
        return None


def normalized_domain(text: str) -> str:
    """A list entry in lower case and punycode. ValueError gives the cause if it is no domain."""
    domain = text.strip().lower().removeprefix("*.").removeprefix(".").removesuffix(".")
    if not domain:
        raise ValueError("a domain can't be empty")
    if len(domain) > _LONGEST_DOMAIN:
        raise ValueError(f"a domain has at most {_LONGEST_DOMAIN} characters")
    if re.search("[/:@?#]", domain):
        raise ValueError('give only the domain, as in "example.com": no scheme, port, path or @')
    if "*" in domain:
        raise ValueError("a domain covers its subdomains, and takes no wildcard")
    domain = ascii_host(domain)
    if not all(_LABEL.fullmatch(label) for label in domain.split(".")):
        raise ValueError('a domain is letters, digits and hyphens between dots: "example.com"')
    return domain


def ascii_host(host: str) -> str:
    """The host as DNS spells it, or unchanged if DNS can't."""
    # Punycode takes quadratic time, so a label too long for DNS is not tried.
    if host.isascii() or max(map(len, host.split("."))) > 63:
        return host
    try:
        return host[-_LONGEST_DOMAIN:].encode("idna").decode()
    except UnicodeError:
        return host
