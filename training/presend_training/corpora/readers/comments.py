"""Comments on news articles and in Reddit threads, rated for offence."""

import json
from collections.abc import Iterator
from pathlib import Path

from presend.files.example import Example, Split
from presend_training.corpora.keys import opening_key
from presend_training.corpora.readers.quirks import REDDIT
from presend_training.corpora.readers.tables import records
from presend_training.corpora.row import Row, no_abuse
from presend_training.corpora.rules import rule
from presend_training.corpora.scrub import scrub
from presend_training.corpora.splits import mostly_train_split, train_or_dev

_TITLE = rule(r"^\s*Title:", "", needs="Title:")


def read_civil_comments(folder: Path) -> Iterator[Row]:
    for name in ("mixed_test.csv", "mixed_seed.csv"):
        for number, record in records(folder / name):
            yield _civil_row(record["example"], record["label"] == "toxic", folder, number)
    for number, record in records(folder / "test_toxic.csv"):
        yield _civil_row(record["comment_text"], True, folder, number)


def read_toxichat(folder: Path) -> Iterator[Row]:
    for name, is_test in (("train.jsonl", False), ("dev.jsonl", True)):
        for number, line in enumerate((folder / name).read_bytes().splitlines(), start=1):
            # The line's other keys hold the replies of two bots.
            turns = json.loads(line)["reddit_thread"]
            split: Split = "test" if is_test else train_or_dev(turns[0]["text"])
            for turn in turns:
                text = scrub(turn["text"], _TITLE, *REDDIT)
                offensive = turn["offense_label"] == "Offensive"
                categories = {} if offensive else no_abuse()
                example = Example(text, offensive, folder.name, number, categories, split=split)
                yield Row(example, official_split=is_test)


def _civil_row(raw_text: str, toxic: bool, folder: Path, number: int) -> Row:
    text, categories = scrub(raw_text), {} if toxic else no_abuse()
    split = mostly_train_split(opening_key(text))
    return Row(Example(text, toxic, folder.name, number, categories, split=split))
