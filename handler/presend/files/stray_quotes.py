"""Most TSV quotes nothing, so a quote mark in it is part of the message. Excel's does quote."""

import re
from collections.abc import Iterable, Iterator, Sequence
from enum import Enum, auto
from itertools import chain, pairwise

_QUOTED = re.compile(r'"(?:[^"]|"")*+"')
_LEFT_OPEN = re.compile(r'"(?:[^"]|"")*+')


class _Quoting(Enum):
    # Quote marks that no CSV writer would have left so.
    STRAY = auto()
    # None, or only around whole cells.
    EITHER = auto()
    # Part of a row in which a quoted cell holds a tab or a line break.
    REAL = auto()


def quote_stray_marks(lines: Iterable[str], sample: Sequence[str], width: int) -> Iterator[str]:
    """Rewrite the lines of an unquoted TSV so that a strict CSV reader keeps each quote mark."""
    unquoted = any(quoting is _Quoting.STRAY for _, quoting in _classify(sample, width))
    for line, quoting in _classify(lines, width):
        unquoted = unquoted or quoting is _Quoting.STRAY
        if unquoted and quoting is not _Quoting.REAL and '"' in line:
            yield "\t".join('"' + cell.replace('"', '""') + '"' for cell in _cells(line)) + "\n"
        else:
            yield line


def _classify(lines: Iterable[str], width: int) -> Iterator[tuple[str, _Quoting]]:
    inside_quotes = False
    for line, following in pairwise(chain(lines, [""])):
        quoting = _Quoting.REAL if inside_quotes else _quoting(line, following, width)
        if quoting is _Quoting.REAL and line.count('"') % 2:
            inside_quotes = not inside_quotes
        yield line, quoting


def _quoting(line: str, following: str, width: int) -> _Quoting:
    cells = _cells(line)
    odd = [cell for cell in cells if '"' in cell and not _QUOTED.fullmatch(cell.strip(" "))]
    if not odd:
        return _Quoting.EITHER
    if not _LEFT_OPEN.fullmatch(odd[0].lstrip(" ")):
        return _Quoting.STRAY
    # A cell that really goes on leaves this line, or the next, with the wrong number of tabs.
    row_follows = not following or (width > 1 and len(_cells(following)) == width)
    complete = len(cells) == width and (row_follows or not _LEFT_OPEN.fullmatch(cells[-1]))
    return _Quoting.STRAY if complete else _Quoting.REAL


def _cells(line: str) -> list[str]:
    return line.rstrip("\r\n").split("\t")
