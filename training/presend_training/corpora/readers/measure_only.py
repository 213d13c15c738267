"""Sets that may be scored but never trained on. Every row is a test row."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from presend.files.example import Example
from presend_training.corpora.readers.quirks import REDDIT
from presend_training.corpora.readers.tables import records
from presend_training.corpora.row import Row, no_abuse
from presend_training.corpora.rules import rule
from presend_training.corpora.scrub import QUOTED_TWICE, scrub

# Its other toxic classes are 2, "other offensive", and 5, extremism.
_GAMETOX_CATEGORIES = {"1.0": {"insult": 1.0}, "3.0": {"hate": 1.0}, "4.0": {"threat": 1.0}}
_RUDDIT_HARMFUL_FROM = 0.3
_HATE_FILES = (("bas19_es.csv", "HS", "es"), ("san20_it.csv", "hs", "it"))
_YOUTUBE_VIDEOS = ("01-Psy", "02-KatyPerry", "03-LMFAO", "04-Eminem", "05-Shakira")
_ANCHOR_TAGS = rule(r"</?a\b[^<>]*>", " ", needs="<")


def read_gametox(folder: Path) -> Iterator[Row]:
    for number, record in records(folder / "gametox.csv"):
        if label := record["label"]:
            toxic = label != "0.0"
            categories = _GAMETOX_CATEGORIES.get(label, {}) if toxic else no_abuse()
            yield _test_row(
                Example(scrub(record["message"]), toxic, folder.name, number, categories)
            )


def read_ruddit(folder: Path) -> Iterator[Row]:
    for number, record in records(folder / "ruddit_with_text.csv"):
        score = float(record["offensiveness_score"])
        if not 0 < score < _RUDDIT_HARMFUL_FROM:
            text = scrub(record["comment_body"], *REDDIT)
            # The score runs from -1 to 1.
            yield _test_row(
                Example(text, score > 0, folder.name, number, agreement=(score + 1) / 2)
            )


def read_hateval_es_haspeede_it(folder: Path) -> Iterator[Row]:
    for name, column, language in _HATE_FILES:
        for number, record in records(folder / name):
            text, hateful = scrub(record["text"], *QUOTED_TWICE), record[column] == "1"
            harmful, labels = True if hateful else None, {"hate": float(hateful)}
            yield _test_row(Example(text, harmful, folder.name, number, labels, language=language))


def read_youtube_spam(folder: Path) -> Iterator[Row]:
    for video in _YOUTUBE_VIDEOS:
        for number, record in records(folder / f"Youtube{video}.csv"):
            text, spam = scrub(record["CONTENT"], _ANCHOR_TAGS), record["CLASS"] == "1"
            yield _test_row(Example(text, spam, folder.name, number, {"spam": float(spam)}))


def _test_row(example: Example) -> Row:
    return Row(replace(example, split="test"), official_split=True)
