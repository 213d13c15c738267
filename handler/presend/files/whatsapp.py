"""Read the text file of WhatsApp's "Export chat", from Android or iOS."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from presend.files.table import Record, Table
from presend.files.whatsapp_notices import (
    DIRECTION_MARKS,
    is_system_line,
    mentions_encryption,
    typed_text,
)

# Dates are kept as written, so it doesn't matter whether the day or the month is first.
_DATE = r"\d{1,4}[-/.]\s?\d{1,2}[-/.]\s?\d{1,4}"
_TIME = r"\d{1,2}(?:[:.]|\sh\s)\d\d(?:[:.]\d\d)?"
# Words such as "klo", "à", "下午" and "p. m." stand on either side of the time.
_WORDS = r"[^\d\[\]:\-–\t|;\"]"
_STAMP = rf"(?:{_DATE}{_WORDS}{{1,14}}{_TIME}|{_TIME}{_WORDS}{{1,8}}{_DATE}){_WORDS}{{0,16}}?"
_LAYOUTS = (
    re.compile(rf"\s*\[({_STAMP})\]\s"),
    re.compile(rf"\s*({_STAMP})\s[-–]\s"),
    re.compile(rf"\s*({_DATE},?\s\d{{1,2}}:\d\d:\d\d(?:\s[AP]M)?):\s"),
)
_SENDER = re.compile(r"(.{1,100}?):(?:\s|$)")
# In `Ann changed the subject to "Plans: May"`, the colon follows no sender.
_OPEN_QUOTE = re.compile(r"""\s["“„«][^"“”»]*$""")
_WITHOUT_MARKS = dict.fromkeys(map(ord, DIRECTION_MARKS))
_MOST_LINES_ABOVE = 3


@dataclass(slots=True)
class _Entry:
    number: int
    date: str
    # None on Android's system lines.
    sender: str | None
    lines: list[str]
    # iOS puts a direction mark before the date of an attachment.
    marked: bool = False


def read_whatsapp(
    lines: Iterable[str], start: Sequence[str], name: str, named_so: bool
) -> Table | None:
    """The chat, or None if `start`, a copy of its first lines, shows another kind of file."""
    top = [line.translate(_WITHOUT_MARKS) for line in start if line.strip()]
    for above, line in enumerate(top[: _MOST_LINES_ABOVE + 1]):
        if layout := next((layout for layout in _LAYOUTS if layout.match(line)), None):
            dated = [entry for entry in _entries(start, layout) if entry.date]
            sent = sum(entry.sender is not None for entry in dated)
            # Other logs have dates too, and their lines must not be taken for system lines.
            usual = sent >= len(dated) / 2 and sent > above
            if usual or named_so or mentions_encryption(line):
                columns = ["date", "sender", "message"]
                return Table(name, "line", columns, _records(_entries(lines, layout)))
    return None


def _entries(lines: Iterable[str], layout: re.Pattern[str]) -> Iterator[_Entry]:
    entry = None
    for number, ended in enumerate(lines, 1):
        line = ended.rstrip("\r\n")
        if opened := _open_entry(number, line, layout):
            if entry:
                yield entry
            entry = opened
        elif entry:
            entry.lines.append(line)
        elif line.strip():
            yield _Entry(number, "", "", [line])
    if entry:
        yield entry


def _open_entry(number: int, line: str, layout: re.Pattern[str]) -> _Entry | None:
    bare = line.translate(_WITHOUT_MARKS)
    if not (stamp := layout.match(bare)):
        return None
    sender = _SENDER.match(bare, stamp.end())
    if not sender or _OPEN_QUOTE.search(sender[1]):
        return _Entry(number, stamp[1], None, [bare[stamp.end() :]])
    # The text keeps its marks, since they set off what WhatsApp wrote from what was typed.
    colons = bare.count(":", 0, sender.end(1)) + 1
    text = line.split(":", colons)[-1].removeprefix(" ")
    return _Entry(number, stamp[1], sender[1].strip(), [text], line[0] in DIRECTION_MARKS)


def _records(entries: Iterable[_Entry]) -> Iterator[Record]:
    for entry in entries:
        text = "\n".join(entry.lines).rstrip()
        if entry.sender is not None and not is_system_line(text):
            message = typed_text(text, entry.marked)
            cells = {"date": entry.date, "sender": entry.sender, "message": message}
            yield Record(entry.number, cells)
