"""Everyday talk that nobody checked for abuse. It is presumed harmless, though some swears."""

import json
from collections.abc import Iterator
from itertools import chain, count
from pathlib import Path

from presend.files.example import Example, Split
from presend_training.corpora.readers.tables import records
from presend_training.corpora.row import PRESUMED, Row
from presend_training.corpora.scrub import scrub
from presend_training.corpora.splits import hashed_split

_SPLITS: tuple[Split, ...] = ("train", "dev", "test")


def read_chitchat(folder: Path) -> Iterator[Row]:
    conversations = json.loads((folder / "dataset.json").read_bytes())
    numbers = count(1)
    for conversation_id, conversation in conversations.items():
        split = hashed_split(conversation_id)
        for message in chain.from_iterable(conversation["messages"]):
            yield Row(_presumed(message["text"], folder, next(numbers), split))


def read_goemotions(folder: Path) -> Iterator[Row]:
    columns = ("text", "emotions", "id")
    for split in _SPLITS:
        for number, record in records(folder / f"{split}.tsv", delimiter="\t", columns=columns):
            yield Row(_presumed(record["text"], folder, number, split), official_split=True)


def _presumed(text: str, folder: Path, number: int, split: Split) -> Example:
    return Example(scrub(text), False, folder.name, number, group=PRESUMED, split=split)
