"""Read the text file of WhatsApp's "Export chat", from Android or iOS."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from presend.files.table import Record, Table
from presend.files.whatsapp_notices import (
    DIRECTION_MARKS,
    has_system_wording,
    is_ios_system_line,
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
_NOT_PUNCTUATION = re.compile(r"[\w\s]")
_WITHOUT_MARKS = dict.fromkeys(map(ord, DIRECTION_MARKS))
_MOST_LINES_ABOVE = 3


@dataclass(slots=True)
class _Entry:
    number: int
    date: str
    # None on a line that is laid out as a system line.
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
            sent = sum(bool(entry.sender) for entry in dated)
            known = sum(e.sender is None and has_system_wording(e.lines[0]) for e in dated)
            # Other logs have dates too, and their lines must not be taken for system lines.
            usual = sent + known >= len(dated) / 2 and sent > above
            if usual or named_so or mentions_encryption(line):
                columns = ["date", "sender", "message"]
                return Table(name, "line", columns, _records(_entries(lines, layout)))
    return None


def _entries(lines: Iterable[str], layout: re.Pattern[str]) -> Iterator[_Entry]:
    entry, usual_form = None, ""
    for number, ended in enumerate(lines, 1):
        line = ended.rstrip("\r\n")
        opened = _open_entry(number, line, layout)
        form = _NOT_PUNCTUATION.sub("", opened.date) if opened else ""
        usual_form = usual_form or form
        # A member may type a date too, but seldom just as the phone writes it.
        if opened and (opened.sender is not None or form == usual_form):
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
        text = bare[stamp.end() :]
        # Other chat logs use brackets too, and there an unmarked line may be a member's action.
        is_members = line.startswith("[") and line == bare and not has_system_wording(text)
        return _Entry(number, stamp[1], "" if is_members else None, [text])
    # The text keeps its marks, since they set off what WhatsApp wrote from what was typed.
    colons = bare.count(":", 0, sender.end(1)) + 1
    text = line.split(":", colons)[-1].removeprefix(" ")
    return _Entry(number, stamp[1], sender[1].strip(), [text], line[0] in DIRECTION_MARKS)


def _records(entries: Iterable[_Entry]) -> Iterator[Record]:
    for entry in entries:
        text = "\n".join(entry.lines).rstrip()
        # A system line has no second line, so one that does is part of someone's message.
        if is_ios_system_line(text) or (entry.sender is None and "\n" not in text):
            continue
        message = typed_text(text, entry.marked)
        yield Record(
            entry.number, {"date": entry.date, "sender": entry.sender or "", "message": message}
        )
