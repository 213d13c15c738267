"""Toxic comments with their toxic characters marked."""

import json
from collections.abc import Iterator
from pathlib import Path

from presend.files.example import Example, Split
from presend_training.corpora.readers.tables import records
from presend_training.corpora.row import Row
from presend_training.corpora.rules import rewrite_with_spans, spans_of
from presend_training.corpora.scrub import COMMON_RULES

_FILES: dict[str, Split] = {
    "tsd_train.csv": "train",
    "tsd_trial.csv": "dev",
    "tsd_test.csv": "test",
}


def read_toxic_spans(folder: Path) -> Iterator[Row]:
    for name, split in _FILES.items():
        for number, record in records(folder / name):
            text, spans = record["text"], spans_of(json.loads(record["spans"]))
            # The official character F1 counts offsets into the published text.
            if split != "test":
                text, spans = rewrite_with_spans(text, spans, COMMON_RULES)
            example = Example(text, True, folder.name, number, spans=spans, split=split)
            yield Row(example, official_split=True)
