"""Sets that label only hate or sexism. Their negatives are often rude, so `harmful` is unknown."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from presend.files.example import Example, Split
from presend.models.categories import MISOGYNY_TYPES
from presend_training.corpora.readers.tables import records, records_with_stray_returns
from presend_training.corpora.row import Row
from presend_training.corpora.scrub import scrub

_EDOS_SPLITS: dict[str, Split] = {"train": "train", "dev": "dev", "test": "test"}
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


def read_edos(folder: Path) -> Iterator[Row]:
    for number, record in records(folder / "edos_labelled_aggregated.csv"):
        sexist = record["label_sexist"] == "sexist"
        split = _EDOS_SPLITS[record["split"]]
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
