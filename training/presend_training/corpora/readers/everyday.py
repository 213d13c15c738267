"""Everyday talk that nobody checked for abuse. It is presumed harmless, though some swears."""

import json
from collections.abc import Iterator
from itertools import chain, count, product
from pathlib import Path

from presend.files.example import Example, Split
from presend_training.corpora.keys import duplicate_key, opening_key
from presend_training.corpora.readers.quirks import UNTOKENISE
from presend_training.corpora.readers.tables import records, tab_separated
from presend_training.corpora.row import PRESUMED, Row
from presend_training.corpora.rules import rewrite, rule
from presend_training.corpora.scrub import scrub
from presend_training.corpora.splits import hashed_split, mostly_train_split

_SPLITS: tuple[Split, ...] = ("train", "dev", "test")
_XPERSONA_FILES = {
    "en": "En_persona_{}.json",
    "fr": "Fr_persona_split_{}_human_annotated.json",
    "it": "It_persona_split_{}_human_annotated.json",
}
_TATOEBA_LANGUAGES = {"spa": "es", "por": "pt", "fra": "fr", "deu": "de", "ita": "it", "hin": "hi"}
_PROFILE_CHARACTERS = 140
# Back to the last full sentence, or else the last full word.
_CUT_SHORT = rule(r"(?s)\A(.{20,}[.!?])\s.*|\s\S*\Z", r"\1")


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


def read_okcupid(folder: Path) -> Iterator[Row]:
    import rdata

    # rdata warns about R's table class unless it is told what to make of it.
    as_columns = {"tbl_df": lambda columns, _: columns}
    tables = rdata.read_rda(folder / "essay0_revised_and_shuffled.rda", constructor_dict=as_columns)
    for number, essay in enumerate(tables["essay0_revised_and_shuffled"]["essay0"], start=1):
        if isinstance(essay, str):
            text = rewrite(essay, [_CUT_SHORT]) if len(essay) >= _PROFILE_CHARACTERS else essay
            yield Row(_presumed(text, folder, number, mostly_train_split(opening_key(text))))


def read_xpersona(folder: Path) -> Iterator[Row]:
    for (language, name), part in product(_XPERSONA_FILES.items(), ("valid", "test")):
        numbers = count(1)
        for place, chat in enumerate(json.loads((folder / name.format(part)).read_bytes())):
            # By place in the file, which a chat's French and Italian translations share.
            split = mostly_train_split(f"{part} {place}")
            for turn in chain.from_iterable(chat["dialogue"]):
                if turn != "__SILENCE__":
                    text = rewrite(turn, UNTOKENISE)
                    yield Row(_presumed(text, folder, next(numbers), split, language))


def read_topical_chat(folder: Path) -> Iterator[Row]:
    for name in ("valid_freq.json", "valid_rare.json"):
        numbers = count(1)
        for conversation_id, conversation in json.loads((folder / name).read_bytes()).items():
            split = mostly_train_split(conversation_id)
            for turn in conversation["content"]:
                yield Row(_presumed(turn["message"], folder, next(numbers), split))


def read_tatoeba(folder: Path) -> Iterator[Row]:
    for code, language in _TATOEBA_LANGUAGES.items():
        sides = (tab_separated(folder / f"tatoeba.{code}-eng.{side}") for side in (code, "eng"))
        for (number, (sentence,)), (_, (english,)) in zip(*sides, strict=True):
            split = mostly_train_split(duplicate_key(english))
            yield Row(_presumed(sentence, folder, number, split, language))
            yield Row(_presumed(english, folder, number, split))


def _presumed(text: str, folder: Path, number: int, split: Split, language: str = "en") -> Example:
    return Example(
        scrub(text), False, folder.name, number, group=PRESUMED, split=split, language=language
    )
