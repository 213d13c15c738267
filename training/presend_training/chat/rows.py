"""Reads the chat rows that ship with the package."""

import re
from pathlib import Path
from typing import Literal

from presend.errors import InputFileError
from presend.files.example import Example, Split
from presend.models.categories import CATEGORIES, MISOGYNY_TYPES

SOURCE = "private_chat"

Part = Split | Literal["hard", "transfer", "corrections"]

_MARKED = re.compile(r"\{\{(.+?)\}\}")


def read_chat(folder: Part) -> list[Example]:
    """Every folder but `dev` and `test` holds training rows: see the README beside this file."""
    split = folder if folder == "dev" or folder == "test" else "train"
    return [
        _example(line, path.name, number, split)
        for path in sorted(Path(__file__).with_name(folder).glob("*.tsv"))
        for number, line in enumerate(path.read_text(encoding="utf-8").split("\n"), 1)
        if line
    ]


def _example(line: str, file: str, number: int, split: Split) -> Example:
    kind, labels, marked = line.split("\t")
    named = dict(label.partition(":")[::2] for label in labels.split(","))
    misogyny_type = named.get("misogyny")
    if named.keys() - {*CATEGORIES, "-", "none"} or misogyny_type not in (None, *MISOGYNY_TYPES):
        raise InputFileError(f"{file}, line {number}: unknown category in {labels!r}")
    spans = tuple(
        (mark.start() - 4 * before, mark.end() - 4 * (before + 1))
        for before, mark in enumerate(_MARKED.finditer(marked))
    )
    return Example(
        text=_MARKED.sub(r"\1", marked),
        harmful=labels != "-",
        source=SOURCE,
        row=number,
        categories={category: float(category in named) for category in CATEGORIES},
        misogyny_type=misogyny_type,
        spans=spans,
        group=kind,
        split=split,
    )
