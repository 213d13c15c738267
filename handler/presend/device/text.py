"""How a device folds and splits a message: by two tables, with no knowledge of Unicode."""

import re
import unicodedata
from collections.abc import Container, Mapping
from functools import cache
from itertools import chain
from typing import NamedTuple

from presend.dictionary.pieces import PIECE
from presend.text.fold import fold, is_emoji

_BLOCKS = range(0x3100), range(0xFB00, 0x10000), range(0x1D400, 0x1D800), range(0x1F000, 0x1FB00)
_DIGITS = str.maketrans("0123456789", "oizeasgtbg")


class Folded(NamedTuple):
    text: str
    # For each character of the text, its range in the message, in UTF-16 units.
    starts: list[int]
    ends: list[int]


@cache
def fold_table() -> dict[str, str]:
    """Only what the server folds the same way wherever it stands."""
    table = {}
    for character in map(chr, chain(*_BLOCKS)):
        folded = fold(f"ж{character}ж").text[1:-1]
        is_sure = folded.isascii() or "а" <= folded <= "я"
        if folded != character and is_sure and unicodedata.category(character) not in ("Cn", "Co"):
            table[character] = folded
    return table


@cache
def symbols() -> frozenset[str]:
    """The emoji, each of which is a token by itself."""
    found = filter(is_emoji, map(chr, chain(*_BLOCKS)))
    return frozenset(c for c in found if PIECE.fullmatch(c) and not c.isalnum()).difference(
        fold_table()
    )


def fold_with(message: str, table: Mapping[str, str]) -> Folded:
    parts, starts, ends, offset = [], list[int](), list[int](), 0
    for character in message:
        parts.append(folded := table.get(character, character))
        starts += [offset] * len(folded)
        offset += 2 if character > "\uffff" else 1
        ends += [offset] * len(folded)
    return Folded("".join(parts), starts, ends)


def tokens_of(text: str, alone: Container[str]) -> list[tuple[int, int]]:
    """A character that the tables don't know stays in its word, which then matches nothing."""
    tokens, start = [], -1
    for index, character in enumerate(text + " "):
        is_alone = character in alone
        if not is_alone and (character.isalnum() or not character.isascii()):
            start = index if start < 0 else start
            continue
        if start >= 0:
            tokens.append((start, index))
            start = -1
        if is_alone:
            tokens.append((index, index + 1))
    return tokens


def letters_of(text: str) -> str:
    """Only the letters, and each digit as the letter that it usually stands for."""
    return re.sub("[^a-z0-9]", "", text).translate(_DIGITS)
