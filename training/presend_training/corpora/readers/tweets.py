"""Tweets from Brazil, Germany, India and Pakistan, rated for offence."""

from collections.abc import Iterator
from itertools import product
from pathlib import Path
from statistics import fmean

from presend.files.example import Example, Split
from presend_training.corpora.keys import opening_key
from presend_training.corpora.readers.quirks import LOWERCASE_RETWEET
from presend_training.corpora.readers.tables import records, tab_separated
from presend_training.corpora.row import Row, no_abuse
from presend_training.corpora.rules import rule
from presend_training.corpora.scrub import HANDLE, QUOTED_TWICE, scrub
from presend_training.corpora.splits import mostly_train_split, train_or_dev

_TOLD_ANNOTATORS = 3
_TOLD_CATEGORIES = {
    "profanity": ("obscene",),
    "insult": ("insult",),
    "misogyny": ("misogyny",),
    "hate": ("homophobia", "racism", "xenophobia"),
}
# "ABUSE" covers attacks on parties and professions too, which aren't hate in the other sets.
_GERMEVAL_CATEGORIES: dict[str, dict[str, float]] = {
    "OTHER": no_abuse(),
    "PROFANITY": {"profanity": 1.0},
    "INSULT": {"insult": 1.0},
    "ABUSE": {},
}
_GERMEVAL_LINE_BREAK = rule(r"\|LB[RL]\|", " ", needs="|LB")
_ULI_HANDLE = rule("<handle replaced>", f" {HANDLE} ", needs="<handle")
_ROMAN_URDU_FILES: dict[str, Split] = {
    "task_1_train.tsv": "train",
    "task_1_validation.tsv": "dev",
    "task_1_test.tsv": "test",
}


def read_told_br(folder: Path) -> Iterator[Row]:
    for number, record in records(folder / "ToLD-BR.csv"):
        text = scrub(record.pop("text"), LOWERCASE_RETWEET)
        votes = {column: float(cell) / _TOLD_ANNOTATORS for column, cell in record.items()}
        shares = {
            name: max(votes[column] for column in of) for name, of in _TOLD_CATEGORIES.items()
        }
        agreement = max(votes.values())
        # Single votes in two columns may be one person's, or a majority's.
        is_unclear = agreement < 0.5 < sum(votes.values())
        example = Example(
            text=text,
            harmful=None if is_unclear else agreement > 0.5,
            source=folder.name,
            row=number,
            categories=shares if agreement else no_abuse(),
            agreement=None if is_unclear else agreement,
            split=mostly_train_split(opening_key(text)),
            language="pt",
        )
        yield Row(example)


def read_germeval2018(folder: Path) -> Iterator[Row]:
    for number, (tweet, _, kind) in tab_separated(folder / "germeval2018.training.txt"):
        text, categories = scrub(tweet, _GERMEVAL_LINE_BREAK), dict(_GERMEVAL_CATEGORIES[kind])
        offensive, split = kind != "OTHER", mostly_train_split(opening_key(text))
        yield Row(
            Example(text, offensive, folder.name, number, categories, split=split, language="de")
        )


def read_uli(folder: Path) -> Iterator[Row]:
    for language, part in product(("en", "hi"), ("train", "test")):
        for number, record in records(folder / f"{part}_{language}_l3.csv"):
            text = scrub(record.pop("text"), _ULI_HANDLE)
            votes = [float(cell) for cell in record.values() if cell in ("0.0", "1.0")]
            if not votes:
                continue
            agreement = fmean(votes)
            # No categories: a tweet that is neither explicit nor aggressive may still be hateful.
            example = Example(
                text=text,
                harmful=None if agreement == 0.5 else agreement > 0.5,
                source=folder.name,
                row=number,
                agreement=agreement if len(votes) > 1 else None,
                split="test" if part == "test" else train_or_dev(opening_key(text)),
                language=language,
            )
            yield Row(example, official_split=part == "test")


def read_roman_urdu(folder: Path) -> Iterator[Row]:
    for name, split in _ROMAN_URDU_FILES.items():
        for number, (*tweet, label) in tab_separated(folder / name):
            text = scrub(" ".join(tweet), *QUOTED_TWICE, LOWERCASE_RETWEET)
            # The reverse of every other set.
            abusive = label == "0"
            categories = {} if abusive else no_abuse()
            example = Example(
                text, abusive, folder.name, number, categories, split=split, language="hi"
            )
            yield Row(example, official_split=True)
