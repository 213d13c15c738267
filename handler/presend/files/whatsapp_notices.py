"""Tell what WhatsApp wrote into an export from what members typed.

Members can type angle brackets and direction marks too, so text in doubt is kept and checked.
"""

import re

DIRECTION_MARKS = "\u200e\u200f\u061c\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069"

_ENCRYPTION = re.compile(
    r"end-to-end|ende-zu-ende|de extremo a extremo|de bout en bout|de ponta a ponta", re.IGNORECASE
)
_NAME = r"[^\n]{1,40}"
_SYSTEM_LINE = re.compile(
    rf"""(?:
      (?:Messages|Nachrichten|Los\ mensajes|Les\ messages|As\ mensagens|I\ messaggi|Berichten)
        \ .{{0,80}}(?i:{_ENCRYPTION.pattern.replace(" ", "[ ]")}).{{0,200}}
    | {_NAME}\ (?:left|is\ a\ contact|joined\ using\ (?:this\ group's\ invite|a\ group)\ link
        |created\ (?:this|the)\ group|(?:changed|deleted)\ (?:this\ group's\ icon
        |the\ group\ description)|pinned\ a\ message|(?:was|were)\ added)\.?
    | {_NAME}\ (?:added|removed)\ {_NAME}
    | {_NAME}\ (?:created\ group|changed\ the\ (?:subject|group\ name)\ to)\ [“"].*[”"]
    | Your\ security\ code\ with\ {_NAME}\ changed\.? | You're\ now\ an\ admin
    )""",
    re.VERBOSE,
)
_NO_TEXT = re.compile(
    r"""<(?:Media\ omitted|Medien\ ausgeschlossen|Multimedia\ omitido|Médias\ omis|Mídia\ oculta
        |Media\ omessi|Media\ weggelaten|Без\ медиафайлов|(?:Video\ note|View\ once\ \w+)\ omitted)>
    | (?:image|video|audio|sticker|GIF|document|Contact\ card)\ omitted
    | <attached:\ [^\s<>]+>
    | (?:This\ message\ was\ deleted|You\ deleted\ this\ message)\.?
    | Missed\ (?:voice|video)\ call(?:[.,]\ \u200e?Tap\ to\ call\ back)?
    | [A-Z]{3}-\d{8}-WA\d+\.\w+\ \([^()\n]{1,25}\)
    | \S{1,100}\.\w{2,4}\ \(file\ attached\)""",
    re.VERBOSE,
)
_IOS_ATTACHMENT = re.compile(r"\u200e(?:<[^<>\n\u200e]+>|\w+(?: \w+){1,2})$")
_EDITED = "<This message was edited>"


def mentions_encryption(line: str) -> bool:
    return bool(_ENCRYPTION.search(line))


def has_system_wording(text: str) -> bool:
    return bool(_SYSTEM_LINE.fullmatch(text))


def is_ios_system_line(text: str) -> bool:
    """iOS gives its system lines a sender, and starts their text with a left-to-right mark."""
    return text.startswith("\u200e") and has_system_wording(text[1:])


def typed_text(text: str, is_attachment: bool) -> str:
    """The text without placeholders. An attachment leaves its caption, if it has one."""
    if is_attachment:
        text = _IOS_ATTACHMENT.sub("", text)
    first, _, caption = text.partition("\n")
    if _NO_TEXT.fullmatch(first.strip(DIRECTION_MARKS + " ")):
        text = caption
    return text.removesuffix(_EDITED).strip(DIRECTION_MARKS + " ")
