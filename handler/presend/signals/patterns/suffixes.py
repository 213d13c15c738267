"""The endings of host names. The Public Suffix List loads on first use."""

from functools import cache
from typing import TYPE_CHECKING

from presend.signals.patterns.reading import word_set

if TYPE_CHECKING:
    from publicsuffixlist import PublicSuffixList

# Nobody types these after a full stop unless they mean a host.
PLAIN_ENDINGS = word_set("""
    com org net edu gov io co uk fr br ru nl ch nz au ca mx jp cn eu gg tv fm ly xyz info biz app
    dev icu tk cf gq cfd sbs cyou xin vip de es pt example
""")
# These start a sentence after a missing space, or end a file's name.
WORD_ENDINGS = word_set("""
    so to me in it is be no us at am as by do my im id ok we he you how now new one love like here
    just next free got hot man men mom dad boo wow lol day play call talk buy run meet read save
    eat fly best cool fun life live work help page date se si su tu la el al ma mo na ne ai sa je
    py md sh rs pl ps cc mov zip java cab pm ml mk tf sc map data name search select open show
""")
# Words too, but common in the names of sites.
SITE_ENDINGS = word_set("""
    shop store online site website blog tech club studio design space top link click cloud social
    me in it us ai be live
""")
# Short words in Spanish, Portuguese or French as well.
ALSO_WORDS = word_set("de es ca")
THROWAWAY_ENDINGS = word_set("""
    xyz top icu tk ml ga cf gq cfd sbs cyou xin vip click link buzz rest monster quest bond cam
    win loan bid live shop site online store club fun space website info cc pw ws su work lol
    support help gift gifts life world today pro ink one zip mov autos beauty hair skin lat mom
""")
_RESERVED = word_set("example test invalid onion")


def is_ending(label: str) -> bool:
    if label in PLAIN_ENDINGS or label in _RESERVED:
        return True
    return _suffix_list().publicsuffix(f"a.{label}", accept_unknown=False) is not None


def split_host(host: str) -> tuple[str, str, str]:
    """The subdomains, the registered name and the public suffix: "www", "bbc", "co.uk"."""
    registered = _suffix_list().privatesuffix(host) or host
    name, _, suffix = registered.partition(".")
    return host.removesuffix(registered).rstrip("."), name, suffix


@cache
def _suffix_list() -> "PublicSuffixList":
    from publicsuffixlist import PublicSuffixList

    # Punycode copies of the list take most of its loading time, and no check needs them.
    return PublicSuffixList(accept_encoded_idn=False)
