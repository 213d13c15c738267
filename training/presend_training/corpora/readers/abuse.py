"""Tweets and posts rated for offence, with several votes a row."""

import json
from collections.abc import Iterator, Mapping
from pathlib import Path

from presend.files.example import Example
from presend_training.corpora.keys import duplicate_key
from presend_training.corpora.readers.tables import records
from presend_training.corpora.row import Row, no_abuse
from presend_training.corpora.scrub import QUOTED_TWICE, scrub
from presend_training.corpora.splits import hashed_split

# SBIC's other kinds of target (victims, body shape, politics) aren't hate in the other sets.
_SBIC_PROTECTED = frozenset({"race", "culture", "gender", "disabled"})
_SBIC_WOMEN = frozenset({"women", "feminists"})


def read_davidson(folder: Path) -> Iterator[Row]:
    for number, record in records(folder / "labeled_data.csv"):
        hate, offensive = int(record["hate_speech"]), int(record["offensive_language"])
        votes = int(record["count"])
        agreement = (hate + offensive) / votes
        categories = {"hate": hate / votes} if agreement else no_abuse()
        text, harmful = scrub(record["tweet"]), record["class"] != "2"
        split = hashed_split(duplicate_key(text))
        yield Row(Example(text, harmful, folder.name, number, categories, agreement, split=split))


def read_sbic(folder: Path) -> Iterator[Row]:
    for name, is_test in (("SBIC.v2.agg.dev.csv", False), ("SBIC.v2.agg.tst.csv", True)):
        for number, record in records(folder / name):
            text, lewd = scrub(record["post"], *QUOTED_TWICE), float(record["sexYN"])
            agreement = max(float(record["offensiveYN"]), lewd)
            own_split = hashed_split(duplicate_key(text), dev_percent=15, test_percent=0)
            example = Example(
                text=text,
                harmful=agreement >= 0.5,
                source=folder.name,
                row=number,
                categories={"sexual": lewd, **_sbic_targets(record)} if agreement else no_abuse(),
                agreement=agreement,
                split="test" if is_test else own_split,
            )
            yield Row(example, official_split=is_test)


def _sbic_targets(record: Mapping[str, str]) -> dict[str, float]:
    """Infer hate and misogyny, but only where most found the post offensive to a group.

    The target columns pool every annotator's answer, so alone they may be one person's view. They
    are empty for abuse of an individual, which may still be a slur.
    """
    if min(float(record["offensiveYN"]), float(record["whoTarget"] or 0)) < 0.5:
        return {}
    kinds = set(json.loads(record["targetCategory"]))
    groups = {
        group.strip().lower()
        for answer in json.loads(record["targetMinority"])
        for group in answer.split(",")
    }
    categories = {"hate": 1.0} if kinds & _SBIC_PROTECTED else {}
    if groups & _SBIC_WOMEN:
        categories["misogyny"] = 1.0
    elif kinds and "gender" not in kinds:
        categories["misogyny"] = 0.0
    return categories
