"""The user name that goes with a mention of an app: "snap: jo99", "I'm jo_b on insta"."""

import re
from collections.abc import Iterator

from presend.signals.patterns.app_names import Apps, Mention
from presend.signals.patterns.common_words import COMMON_WORDS
from presend.signals.patterns.reading import Found, Reading

_NAME = (
    r"(?P<name>(?:@ ?)?\w(?:[\w.-]{0,38}\w)?(?: (?:underscore|_) \w{1,20}){0,2})(?![\w@']|[./-]\w)"
)
_IS = r"is|it'?s|its|i'?m|i am|es|soy|e|eh|sou|c'est|est|ist|lautet|bin|sono|hai|under|as"
_LABEL = r"id|name|username|user|handle|tag|account|acc|pseudo|usuario|nome|nombre|key|chave"
_SIGNS = r"(?:[^\w@,.?!]|[,.?!](?!\w)){0,6}"
_AFTER = re.compile(
    rf"(?P<link>(?:'s)?(?:{_SIGNS}\b(?:{_IS}|{_LABEL}|me|at|my|app|add|just|pe|par)\b){{0,4}}{_SIGNS}){_NAME}"
)
_BEFORE = re.compile(
    rf"(?<![\w.@'-]){_NAME}(?: (?:over )?(?:on|en|no|na|sur|auf|bei|su) (?:the )?"
    r"|,? (?:is|that'?s|es|e|est|ist) (?:my|mi|meu|mon|mein|il mio) | ?\()$"
)
_NEARBY = re.compile(rf"(?<![\w.@'/#$-]){_NAME}")
_OWNED = re.compile(r"\b(?:my|mi|meu|minha|mon|ma|meine?|mio|mera|meri)(?: \w{3,8})? $")
_INVITED = re.compile(
    r"\b(?:(?:add|find|follow|dm|message|msg|text|hit|ping|reach|search|pay|tip) me|hmu|agregame"
    r"|sigueme|buscame|me (?:segue|chama|adiciona|add)|(?:ajoute|suis)[ -]moi|(?:folg|schreib) mir"
    r"|adde? mich|seguimi|aggiungimi|scrivimi)\b"
)
_INTRODUCED = re.compile(rf"\b(?:{_IS}|add|follow|search|find me|for|up) $")
_ON = re.compile(r"\b(?:on|via|en|no|sur|auf|su) (?:the )?$")
_SAYS_SO = re.compile(rf"[:=>→👉➡]|\b(?:{_LABEL})\b")
_I_AM = re.compile(r"^ (?:i'?m|i am|soy|sou|sono) ")
_SAYS_IS = re.compile(rf"\b(?:{_IS})\b|'s")
_CLAUSE_END = re.compile(
    r" ?(?:$|[^\w '?]|(?:add|hmu|dm|if|come|follow|hit|message|text|send|btw|lol|xx?|hai|all one"
    r"|no space|with|and|so|pls|please|thanks)\b)"
)
_MADE_UP = re.compile(r"@|_|underscore|[a-z]{2}[.-]?\d|[a-z]\.[a-z]{2}|[a-z]{2}\.[a-z]|\d[a-z]{3}")
_NOT_A_NAME = re.compile(
    r"@? ?[\d.:-]+(?:[ap]m|k|m|st|nd|rd|th|s|x|p|[gm]b|mins?|h|hrs?|ish)"
    r"|\d+(?:days?|years?|yrs?|fps|usd|eur)?"
    r"|(?:ps|mp|gta|fifa|iphone|ios|covid|win|windows|top|web|cs|bg|rtx|gr|v)-?[\d.]+|.{1,3}"
    r"|2(?:day|nite|night|morrow|moro)|4ever|some1|any1|every1|no1|@ ?(?:everyone|here|home|work)"
    r"|.*\.(?:com|net|org|jpe?g|png|gif|mp[34]|pdf|exe|apk)"
)
_INFLECTED = re.compile(
    r"(?:ing|ed|[^lie]ly|tely|ful|ous|[ai]ble|less|tion|ive|ish|ic|[ie]nt|ary|ical|est|mente)$"
)
_MIXED_CASE = re.compile("[a-z][A-Z]")
_REACH = 48
# Enough for any real message, and it bounds the work on one that repeats an app's name.
_MOST_MENTIONS = 500


def user_names(reading: Reading, apps: Apps) -> Iterator[Found]:
    mentions = sorted(apps.mentions(reading), key=lambda mention: mention.is_ambiguous)
    app_starts = {mention.start for mention in mentions}
    for mention in mentions[:_MOST_MENTIONS]:
        found = _after(mention, reading) or _before(mention, reading) or _nearby(mention, reading)
        if found and found[0] not in app_starts:
            yield found


def _after(app: Mention, reading: Reading) -> Found | None:
    match = _AFTER.match(reading.text, app.end)
    if not match or _NOT_A_NAME.fullmatch(match["name"]):
        return None
    before, link, span = reading.before(app.start, 30), match["link"], match.span("name")
    is_owned = _OWNED.search(before) or _I_AM.search(link)
    is_invited = _INVITED.search(before)
    is_labelled = _SAYS_SO.search(link)
    if _is_made_up(reading, *span):
        is_emoji = not reading.text[app.start].isalpha()
        is_app = not app.is_ambiguous or is_emoji or is_owned or is_invited or is_labelled
        return (*span, 0.9) if is_app or (_ON.search(before) and _SAYS_IS.search(link)) else None
    if app.is_ambiguous and not (is_invited and _ON.search(before)) and " id" not in link:
        is_labelled = is_labelled if reading.text[app.start] == "👻" else None
        is_owned = is_invited = None
    is_said = (
        is_labelled or is_invited or (is_owned and _SAYS_IS.search(link)) or link.startswith(" me ")
    )
    if is_said and _is_rare(match["name"]) and _CLAUSE_END.match(reading.text, span[1]):
        return *span, 0.7
    return None


def _before(app: Mention, reading: Reading) -> Found | None:
    match = _BEFORE.search(reading.text, max(0, app.start - _REACH), app.start)
    if not match or _NOT_A_NAME.fullmatch(match["name"]):
        return None
    span = match.span("name")
    if _is_made_up(reading, *span):
        return *span, 0.9
    before = reading.before(span[0], 10)
    is_said = _INTRODUCED.search(before) and (len(match["name"]) >= 7 or before.endswith("add "))
    return (*span, 0.6) if is_said and not app.is_ambiguous and _is_rare(match["name"]) else None


def _nearby(app: Mention, reading: Reading) -> Found | None:
    """A made-up name a few words on. "@jo" alone may be a mention of someone in this chat."""
    before = reading.before(app.start, 30)
    is_offered = _INVITED.search(before) or _OWNED.search(before)
    if app.is_ambiguous and not (_INVITED.search(before) and _ON.search(before)):
        return None
    for match in _NEARBY.finditer(reading.text, app.end, app.end + 2 * _REACH):
        name, start = match["name"], match.start()
        if start > app.end + _REACH or not _MADE_UP.search(name) or _NOT_A_NAME.fullmatch(name):
            continue
        is_introduced = _INTRODUCED.search(reading.before(start, 10)) or ":" in reading.before(
            start, 2
        )
        if is_offered or is_introduced or ("_" in name and name[0] != "@"):
            return *match.span(), 0.7
    return None


def _is_made_up(reading: Reading, start: int, end: int) -> bool:
    """Whether no ordinary word looks like this: "jo_b", "jo99", "JoBloggs", "j o b l o"."""
    name, typed = reading.text[start:end], reading.original(start, end)
    if name.startswith("@ ") and name[2:] in COMMON_WORDS:
        return False
    if "." in name and COMMON_WORDS.issuperset(name.split(".")):
        return False
    is_styled = len(name) > 7 and _MIXED_CASE.search(typed) and name not in ("whatsapp", "linkedin")
    return bool(_MADE_UP.search(name) or is_styled or " " in typed)


def _is_rare(name: str) -> bool:
    if name in COMMON_WORDS or name.removesuffix("s") in COMMON_WORDS or "-" in name:
        return False
    return len(name) >= 5 and not _INFLECTED.search(name)
