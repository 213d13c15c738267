"""Sets that label only hate or sexism. Their negatives are often rude, so `harmful` is unknown."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from presend.files.example import Example, Split
from presend.models.categories import MISOGYNY_TYPES
from presend_training.corpora.keys import opening_key
from presend_training.corpora.readers.quirks import LOWERCASE_RETWEET, REDDIT, UNTOKENISE
from presend_training.corpora.readers.tables import records, records_with_stray_returns
from presend_training.corpora.row import Row
from presend_training.corpora.rules import rewrite, rule
from presend_training.corpora.scrub import EMAIL, HANDLE, LINK, PHONE, scrub
from presend_training.corpora.splits import mostly_train_split, train_or_dev

_SPLITS: dict[str, Split] = {"train": "train", "dev": "dev", "test": "test"}
_HATEMOJI_FILES: dict[str, Split] = {
    "train.csv": "train",
    "validation.csv": "dev",
    "test.csv": "test",
}
_SAMPLE_FILES: dict[str, Split] = {
    "test_2000.csv": "test",
    "dev_500.csv": "dev",
    "train_20000_rs1.csv": "train",
}
_HATEXPLAIN_STAND_INS = {"user": HANDLE, "url": LINK, "email": EMAIL, "phone": PHONE}
_HATEXPLAIN_QUIRKS = (
    rule(r"(?<=\b\d) (?=\d\b|(?:st|nd|rd|th)\b)", ""),
    rule("<(?:number|percent|money|date|time)>", lambda match: str(len(match.string) % 12 + 1)),
    # The other tags stand for emoticons and censored words, which can't be restored.
    rule(r"<(\w+)>", lambda match: _HATEXPLAIN_STAND_INS.get(match[1], " "), needs="<"),
    LOWERCASE_RETWEET,
    *UNTOKENISE,
)
# This copy lost its punctuation and handles.
_IMPLICIT_HATE_QUIRKS = (
    LOWERCASE_RETWEET,
    rule(r"\bu s\b", "us", needs="u s"),
    rule(r"(?<=[a-z]) (s|t|m|d|ll|re|ve)\b", r"'\1"),
    rule(r" via\s*$", "", needs=" via"),
)


def read_edos(folder: Path) -> Iterator[Row]:
    for number, record in records(folder / "edos_labelled_aggregated.csv"):
        sexist = record["label_sexist"] == "sexist"
        split = _SPLITS[record["split"]]
        example = _example(record["text"], "misogyny", sexist, folder, number, split)
        if sexist:
            # The types are numbered: "2. derogation".
            kind = MISOGYNY_TYPES[int(record["label_category"][0]) - 1]
            example = replace(example, misogyny_type=kind)
        yield Row(example, official_split=True)


def read_hatemoji_build(folder: Path) -> Iterator[Row]:
    for name, split in _HATEMOJI_FILES.items():
        for number, record in records(folder / name):
            hateful = record["label_gold"] == "1"
            example = _example(record["text"], "hate", hateful, folder, number, split)
            yield Row(example, official_split=True)


def read_dynahate(folder: Path) -> Iterator[Row]:
    return _read_samples(folder, {**_SAMPLE_FILES, "train_20000_rs2.csv": "train"})


def read_measuring_hate(folder: Path) -> Iterator[Row]:
    return _read_samples(folder, _SAMPLE_FILES)


def read_hatexplain(folder: Path) -> Iterator[Row]:
    for number, record in records(folder / "final_hateXplain.csv"):
        text = rewrite(record["comment"], _HATEXPLAIN_QUIRKS)
        example = _unsplit_example(text, record["label"] == "hatespeech", folder, number)
        yield Row(replace(example, harmful=True) if record["label"] == "offensive" else example)


def read_implicit_hate(folder: Path) -> Iterator[Row]:
    # Its "toxicity_score" only repeats the label.
    for number, post in enumerate(json.loads((folder / "implicitHate.json").read_bytes()), start=1):
        text = rewrite(post["text"], _IMPLICIT_HATE_QUIRKS)
        yield Row(_unsplit_example(text, post["label"] == "hate", folder, number))


def read_guest_misogyny(folder: Path) -> Iterator[Row]:
    # An entry has a row for each of its labels.
    seen: set[str] = set()
    for number, record in records(folder / "final_labels.csv"):
        if record["entry_id"] in seen:
            continue
        seen.add(record["entry_id"])
        is_test, misogynistic = record["split"] == "test", record["level_1"] == "Misogynistic"
        split: Split = "test" if is_test else train_or_dev(record["link_id"])
        text = rewrite(record["body"], REDDIT)
        example = _example(text, "misogyny", misogynistic, folder, number, split)
        if record["level_2"] == "Nonmisogynistic_personal_attack":
            example = replace(example, harmful=True)
        yield Row(example, official_split=is_test)


def read_gahd(folder: Path) -> Iterator[Row]:
    for number, record in records(folder / "gahd.csv"):
        split = _SPLITS[record["split"]]
        example = _example(record["text"], "hate", record["label"] == "1", folder, number, split)
        yield Row(replace(example, language="de"), official_split=True)


def read_ftr_french(folder: Path) -> Iterator[Row]:
    for number, record in records(folder / "FTR_new_labels.csv"):
        example = _unsplit_example(record["tweet"], record["label"] == "1", folder, number)
        yield Row(replace(example, language="fr"))


def _read_samples(folder: Path, files: Mapping[str, Split]) -> Iterator[Row]:
    """Read overlapping random samples of one corpus, each training text once."""
    seen: set[str] = set()
    for name, file_split in files.items():
        for number, record in records_with_stray_returns(folder / name):
            text, split = record["text"], file_split
            if file_split == "train":
                if text in seen:
                    continue
                # The samples were drawn without regard to the authors' own test split.
                if record.get("split") == "test":
                    split = "test"
            seen.add(text)
            example = _example(text, "hate", record["label"] == "1", folder, number, split)
            yield Row(example, official_split=True)


def _example(
    text: str, category: str, positive: bool, folder: Path, number: int, split: Split
) -> Example:
    harmful = True if positive else None
    categories = {category: float(positive)}
    return Example(scrub(text), harmful, folder.name, number, categories, split=split)


def _unsplit_example(text: str, hateful: bool, folder: Path, number: int) -> Example:
    example = _example(text, "hate", hateful, folder, number, "train")
    return replace(example, split=mostly_train_split(opening_key(example.text)))
