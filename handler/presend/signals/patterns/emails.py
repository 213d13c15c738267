"""E-mail addresses. Hidden dots are already plain in the reading, so this looks for hidden @s."""

import re
from collections.abc import Iterator

from presend.signals.patterns import plain
from presend.signals.patterns.common_words import COMMON_WORDS
from presend.signals.patterns.reading import Found, Reading, word_set
from presend.signals.patterns.suffixes import PLAIN_ENDINGS, WORD_ENDINGS, is_ending

_PROVIDER = (
    r"(?:g[ .-]?m[a4@][i1l]l|gee ?mail|googlemail|h[o0]t ?m[a4][i1]l|yah[o0]{2}|[o0]utl[o0]{2}k"
    r"|i ?cloud|proton(?: ?mail)?|aol|gmx|yandex|rediffmail|fastmail|tutanota)"
)
_AT_WORD = "at|arroba|arobase|chiocciola"
# Not "you @jo.bloggs", which is a mention.
_SIGN = (
    rf"(?:@ ?| @ | ?[(\[{{<*] ?(?:{_AT_WORD}|@|a) ?[)\]}}>*] ?|[_-]at[_-]|at(?=(?:g|hot)mail\.)"
    rf"| ?[@📧✉📩] ?(?={_PROVIDER}))"
)
_SPOKEN = rf" {{1,2}}(?:at the rate(?: of)?|at sign|{_AT_WORD}) {{1,2}}"
_USER = r"(?<![\w.%+'-])(?P<user>\w[\w.%+'-]{0,63}?(?: (?:underscore|dash) \w{1,30})?(?: \d{1,4})?)"
_HOST = r"[\w-]{1,63}+(?:\.[\w-]{1,63}+){0,4}\.(?P<ending>[a-z]{2,24})\b"

_PLAIN = re.compile(plain.EMAIL)
_DISGUISED = re.compile(
    rf"{_USER}(?:{_SIGN}|(?P<spoken>{_SPOKEN}))"
    rf"(?:(?P<provider>{_PROVIDER})(?:com)?\b(?:\.[a-z]{{2,3}}\b){{0,2}}|{_HOST})"
)
_NAMED = re.compile(
    rf"\b{_PROVIDER}(?: (?:address|id))?(?: is |: ?| - )(?P<after>[a-z][\w.]{{2,40}}\w)(?![\w@])"
    rf"|(?<![\w.@])(?P<before>[a-z][\w.]{{2,40}}+) (?:on |over on |en |no |sur |bei )?{_PROVIDER}\b"
)
_POSSIBLE = re.compile(
    rf"{_USER}(?:{_SIGN}{_HOST}|\sat\s[\w-]{{1,63}}+\.(?:com|net|org|edu|co|io)\b)"
)
_CLUES = word_set("""
    gmail mail hotmail yahoo outlook icloud proton protonmail aol gmx arroba arobase chiocciola
""")
_HIDDEN_AT = re.compile(
    r"at(?<![a-z]at)(?:[ )\]}>*_-]{1,3}(?:the rate |of |sign )*[\w-]{1,63}\.\w| gm)"
    r"|\(a\)|at(?:g|hot)mail"
)
_MAIL_WORD = re.compile(r"mail|correo|courriel|\b(?:write|contact|reach|escrib|schreib|scriv|ecri)")
_LIKE_A_USER = re.compile(r"[a-z][._]?\d|[a-z][._][a-z]")
_LIKE_A_VERB = re.compile(r"[a-z]{3}(?:ing|ed)$|'|^(?:intern|engineer|manager|developer)$")
_NOT_AN_ADDRESS = re.compile(r"(?:\b(?:ssh|scp|sftp)(?: -\w+)* |://|://\w{1,40}:)$")


def emails(reading: Reading) -> Iterator[Found]:
    text = reading.text
    if "@" not in text and _CLUES.isdisjoint(reading.words) and not _HIDDEN_AT.search(text):
        return
    for match in _PLAIN.finditer(text):
        is_login = match[0].startswith("git@") or _NOT_AN_ADDRESS.search(
            reading.before(match.start(), 48)
        )
        if not is_login and _is_plain_address(match[0]):
            yield *match.span(), 1.0
    for match in _DISGUISED.finditer(text):
        if not _PLAIN.fullmatch(match[0]) and _is_disguised_address(match, reading):
            yield *match.span(), 0.9
    for match in _NAMED.finditer(text):
        side = "after" if match["after"] else "before"
        if _LIKE_A_USER.search(match[side]):
            yield *match.span(side), 0.7


def possible_emails(reading: Reading) -> Iterator[Found]:
    """Anything shaped like an address: for masking, where a miss costs more."""
    return ((*match.span(), 0.5) for match in _POSSIBLE.finditer(reading.text))


def _is_plain_address(address: str) -> bool:
    user, _, host = address.partition("@")
    ending = host.rpartition(".")[2]
    if ending in WORD_ENDINGS and (user in COMMON_WORDS or host[0].isdigit()):
        return host.partition(".")[0] not in COMMON_WORDS and not host[0].isdigit()
    return is_ending(ending) or bool(re.match(_PROVIDER, host))


def _is_disguised_address(match: re.Match[str], reading: Reading) -> bool:
    user, ending = match["user"], match["ending"]
    is_word = user in COMMON_WORDS or user.isdigit() or bool(_LIKE_A_VERB.search(user))
    is_announced = bool(_MAIL_WORD.search(reading.before(match.start(), 40)))
    if not match["spoken"] and " @ " not in match[0]:
        is_loose = "@ " in match[0]
        return not ending or ending in PLAIN_ENDINGS or (not is_loose and is_ending(ending))
    if is_word and not (is_announced and user in ("hello", "info")):
        return False
    if match["provider"]:
        is_firm = not re.search(r"mail|\.", reading.text[match.start("provider") : match.end()])
        return not is_firm or is_announced or bool(_LIKE_A_USER.search(user))
    is_english_at = (match["spoken"] or "").strip() == "at"
    is_user = bool(_LIKE_A_USER.search(user))
    is_likely = is_announced or is_user or (match["spoken"] and not is_english_at)
    if ending not in PLAIN_ENDINGS and not (is_likely and is_ending(ending)):
        return False
    # "tickets at example.com" names a site, unless something else says otherwise.
    is_spoken_throughout = "." not in reading.original(*match.span())
    return not is_english_at or is_spoken_throughout or is_announced or is_user
