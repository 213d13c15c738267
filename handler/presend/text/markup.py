"""Markup that a chat client turns into styling, so that the reader sees the word whole."""

import html
import re
from collections.abc import Iterator

from presend.text.mapped import Edit

_MARKUP = re.compile(
    r"(?P<gap></?(?:br|p|div|li|td|tr|h\d)\b[^<>]{0,200}>|\[(?:br|\*)\])"
    r"|(?P<entity>&(?:#\d{2,6}|#x[0-9a-f]{2,5}|[a-z]{2,16});)"
    # HTML and the tags of game engines, then BBCode.
    r"|<(?:/|/?[a-z#][^<>]{0,200}|!--[^<>]{0,200}--)>"
    r"|\[(?:/|/?(?:[bisu]|colou?r|size|font|url|spoiler|code|quote|su[bp]|center|strike|c)"
    r"(?:[= ][^\[\]]{0,200})?|#?[0-9a-f]{6}|-)\]"
    # Colour codes: Minecraft, Quake, GTA and its mods, World of Warcraft, IRC and terminals.
    r"|[&§](?:#[0-9a-f]{6}|[0-9a-fk-orx])|\^\d|~[a-z]~|\{#?[0-9a-f]{6}\}|\|c[0-9a-f]{8}|\|r"
    r"|\x03\d\d?(?:,\d\d?)?|\x1b\[[\d;]{0,20}m",
    re.IGNORECASE,
)


def without_markup(text: str) -> Iterator[Edit]:
    for found in _MARKUP.finditer(text):
        shown = html.unescape(found[0]) if found["entity"] else " " if found["gap"] else ""
        yield *found.span(), shown
