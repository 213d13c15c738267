"""Reads the chat rows that ship with the package."""

import re
from pathlib import Path
from typing import Literal, cast

from presend.errors import InputFileError
from presend.files.example import Example, Split
from presend.models.categories import CATEGORIES, MISOGYNY_TYPES, SIGNALS

SOURCE = "private_chat"

Part = Split | Literal["labelled/train", "labelled/hard", "labelled/dev", "labelled/test"]

_LABELS = {*CATEGORIES, "-", "none", *(f"+{name}" for name in SIGNALS)}
_MARKED = re.compile(r"\{\{(.+?)\}\}")
# Rows outside `labelled` have no signal labels. Their kind tells these, and leaves those unknown.
_SIGNAL_OF_KIND = {"flirting": "flirting", "come_on": "flirting", "refusal": "refusal"}
_UNKNOWN_IN_KIND = {
    **dict.fromkeys(
        ("romance_scam", "money_scam", "advert", "blackmail", "pressure"),
        (*SIGNALS[:2], "flirting"),
    ),
    **dict.fromkeys(("flirting", "come_on", "logistics", "stalking"), ("moves_off_platform",)),
    **dict.fromkeys(("everyday", "banter", "denied_insult", "other_language"), SIGNALS[-2:]),
    **dict.fromkeys(("insult", "hate", "misogyny", "threat", "counter_speech"), ("refusal",)),
    "money": ("asks_for_money",),
    "low_mood": ("own_self_harm",),
}


def read_chat(folder: Part) -> list[Example]:
    """The README beside this file describes the folders."""
    return [
        _example(line, path, number)
        for path in sorted((Path(__file__).parent / folder).glob("*.tsv"))
        for number, line in enumerate(path.read_text(encoding="utf-8").split("\n"), 1)
        if line
    ]


def _example(line: str, path: Path, number: int) -> Example:
    kind, labels, marked = line.split("\t")
    named = dict(label.partition(":")[::2] for label in labels.split(","))
    misogyny_type = named.get("misogyny")
    if named.keys() - _LABELS or misogyny_type not in (None, *MISOGYNY_TYPES):
        raise InputFileError(f"{path.name}, line {number}: unknown category in {labels!r}")
    spans = tuple(
        (mark.start() - 4 * before, mark.end() - 4 * (before + 1))
        for before, mark in enumerate(_MARKED.finditer(marked))
    )
    if path.parent.parent.name == "labelled":
        language, signals = (
            path.name.partition(".")[0],
            {s: float(f"+{s}" in named) for s in SIGNALS},
        )
    else:
        # These rows are in many languages, and don't say which.
        language = "" if kind == "other_language" or path.stem == "languages" else "en"
        known = (name for name in SIGNALS if name not in _UNKNOWN_IN_KIND.get(kind, ()))
        signals = {name: float(name == _SIGNAL_OF_KIND.get(kind)) for name in known}
    return Example(
        text=_MARKED.sub(r"\1", marked),
        harmful="-" not in named,
        source=SOURCE,
        row=number,
        categories={category: float(category in named) for category in CATEGORIES},
        misogyny_type=misogyny_type,
        spans=spans,
        group=kind,
        split=cast(Split, path.parent.name.replace("hard", "train")),
        language=language,
        signals=signals,
    )
