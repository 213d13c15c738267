"""Text messages: spam, scams and the rest. The two sets share most of their rows."""

from collections.abc import Iterator
from pathlib import Path

from presend.files.example import Example
from presend_training.corpora.keys import opening_key
from presend_training.corpora.readers.tables import records
from presend_training.corpora.row import Row
from presend_training.corpora.rules import rule
from presend_training.corpora.scrub import scrub
from presend_training.corpora.splits import hashed_split

_LOST_POUND_SIGN = rule(r"\ufffd+(?=\d)", "£", needs="\ufffd")


def read_sms_spam(folder: Path) -> Iterator[Row]:
    # Not CSV: its quotation marks are part of the messages, and don't pair up.
    with (folder / "SMSSpamCollection").open(encoding="utf-8") as lines:
        for number, line in enumerate(lines, start=1):
            label, _, text = line.partition("\t")
            yield _row(text, label, folder, number)


def read_smishing(folder: Path) -> Iterator[Row]:
    for number, record in records(folder / "Dataset_5971.csv"):
        yield _row(record["TEXT"], record["LABEL"], folder, number)


def _row(raw_text: str, label: str, folder: Path, number: int) -> Row:
    text, spam = scrub(raw_text, _LOST_POUND_SIGN), label.lower() != "ham"
    # One campaign sends many variants, which start alike.
    split = hashed_split(opening_key(text))
    return Row(Example(text, spam, folder.name, number, {"spam": float(spam)}, split=split))
