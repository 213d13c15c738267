"""Rude sentences, each with a polite rewrite."""

from collections.abc import Iterator
from pathlib import Path

from presend.files.example import Example
from presend_training.corpora.keys import duplicate_key
from presend_training.corpora.readers.quirks import UNTOKENISE
from presend_training.corpora.readers.tables import records
from presend_training.corpora.row import Row
from presend_training.corpora.rules import rule
from presend_training.corpora.scrub import scrub
from presend_training.corpora.splits import hashed_split

_QUIRKS = (
    *UNTOKENISE,
    rule(r"^rt\b", "", needs="rt"),
    # The rude side nearly always ends in a full stop, and the rewrites often don't.
    rule(r"(?<!\.)\.\s*$", ""),
)


def read_paradetox(folder: Path) -> Iterator[Row]:
    for number, record in records(folder / "paradetox.tsv", delimiter="\t"):
        # Only the rewrites have capitals.
        toxic, polite = (scrub(record[side].lower(), *_QUIRKS) for side in ("toxic", "neutral1"))
        split = hashed_split(duplicate_key(toxic))
        yield Row(Example(toxic, True, folder.name, number, group="toxic", split=split))
        yield Row(Example(polite, False, folder.name, number, group="rewrite", split=split))
