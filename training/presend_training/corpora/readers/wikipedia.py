"""Comments from Wikipedia's talk pages."""

import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from presend.files.example import Example
from presend_training.corpora.keys import opening_key
from presend_training.corpora.readers.tables import records
from presend_training.corpora.row import Row, no_abuse
from presend_training.corpora.rules import Rule, rewrite, rule
from presend_training.corpora.scrub import EMAIL, HANDLE, LINK, QUOTED_TWICE, scrub
from presend_training.corpora.splits import hashed_split, mostly_train_split

_JIGSAW_CATEGORIES = {
    "obscene": "profanity",
    "insult": "insult",
    "threat": "threat",
    "identity_hate": "hate",
}
_JIGSAW_LABELS = ("toxic", "severe_toxic", *_JIGSAW_CATEGORIES)

_MARKUP = (
    *QUOTED_TWICE,
    rule(r"'{2,}|={2,}|~{3,}", " "),
    rule(r"\{\{[^{}]*\}\}|\{\|[^\n]*|\|\}", " "),
    rule(r'\|?\s*\b(?:style|class|align|width|rowspan|colspan)="[^"]*"', " ", needs='="'),
    rule(r"\[\[(?:[^\[\]|]*\|)?([^\[\]]*)\]\]", r"\1", needs="[["),
    rule(r"\[\[|\]\]|\{\{|\}\}", " "),
    rule(r"\bUser(?:[ _]talk)?:\S+", HANDLE, needs="User"),
    rule(r"\b(?:WP|Wikipedia|Talk|Image|File|Template|Category):(?=\w)", "", needs=":"),
    rule(r"(?m)^[ \t]*[:*#]+(?=\s|[A-Z][\w\s'])", ""),
)
_SIGNATURES = (
    rule(r"(?i)preceding (?:unsigned |undated )?comment (?:was )?added (?:by|at)\b.*", " "),
    rule(r"\b\d\d:\d\d,? (?:\d{1,4} [A-Z][a-z]+,? \d{1,4}|[A-Z][a-z]+ \d\d?,? \d{4})", " "),
    rule(r"(?i)\((?:UTC|talk\b[^()]{0,20}|contribs)(?:\)|\s*$)", " ", needs="("),
    rule(r"(?i)(?:[•·|—–≈]|\s\s)\s*(?:talk|contribs)\b(?=\s*(?:[•·|)≈]|$))", " "),
    rule(r"(?:\s[(),]|[\s•·|—–≈∞×\\-])+\Z", ""),
)
# This mirror dropped punctuation from contractions, links and signatures.
_LOWERCASED = (
    rule(r"(?<=[a-z]) (ll|re|ve)\b", r"'\1"),
    rule(r"https? +\S+|\bwww[a-z]\w{5,}", LINK),
    rule(r"\b\w+@\w+(?:com|org|net|edu|uk)\b", EMAIL, needs="@"),
    # An IP address without its dots.
    rule(r"\d{7,}", ""),
    rule(r"preceding (?:unsigned |undated )?comment (?:was )?added\b.*", "", needs="preceding"),
    rule(r"\b(?:(?:jan|feb|mar|apr|may|ju[nl]|aug|sep|oct|nov|dec)[a-z]* +)?utc\b", ""),
)
_SIGNATURES_IN_OTHER_LANGUAGES = (
    rule(r"\b\d\d?[:h]\d\d(?:min)?,? (?:de )?\d\d? (?:de )?\w+\.? (?:de )?\d{4}", " "),
    rule(r"\b\d\d? \w+ \d{4} à \d\d:\d\d", " ", needs=" à "),
    rule(r"(?i)\((?:CES?T|discusión|discussão|discuter|d|msg|mesaj|обс\.?)\)", " ", needs="("),
    rule(r"\b\d+px\b", " ", needs="px"),
)
_LINE_BREAK_TOKENS = rule("(?:NEWLINE|TAB)_TOKEN", " ", needs="_TOKEN")
# One mirror passed some rows, nearly all of them harmless, through a model's tokeniser.
_TOKENISED = re.compile(r'\[UNK\]|\A"?[^A-Z]*(?: : :|= =|" "|\w \' [st]\b)[^A-Z]*\Z')
_TRAINED_LANGUAGES = frozenset({"es", "fr", "it", "pt"})


def read_jigsaw_sample(folder: Path) -> Iterator[Row]:
    return _read_jigsaw(folder, ("train_sample", "val_sample", "toxic_comments"), ())


def read_jigsaw_lowercased(folder: Path) -> Iterator[Row]:
    stems = ("toxic", "severe_toxic", "obscene", "insult", "identity_hate")
    return _read_jigsaw(folder, stems, _LOWERCASED)


def read_wiki_context(folder: Path) -> Iterator[Row]:
    for name in ("gn.csv", "gc.csv"):
        for number, record in records(folder / name):
            text, toxic = scrub(record["text"], *_MARKUP, *_SIGNATURES), record["label"] == "1"
            yield _row(text, toxic, folder, number, {} if toxic else no_abuse())


def read_jigsaw_more(folder: Path) -> Iterator[Row]:
    import pyarrow.parquet

    for number, record in records(folder / "identities_toxicity_nonfuzzed_testset.csv"):
        toxic = record["toxic"] == "True"
        yield _later_row(record["comment"], toxic, folder, number, group="identities")
    table = pyarrow.parquet.read_table(folder / "six_labels_validation.parquet")
    subsample = records(folder / "six_labels_subsample.csv")
    for number, record in (*subsample, *enumerate(table.to_pylist(), start=1)):
        toxic, labels = _six_labels(record)
        yield _later_row(record["comment_text"], toxic, folder, number, labels)
    for name in ("text_comment_1.csv", "text_comment_2.csv"):
        for number, record in records(folder / name):
            yield _later_row(record["comment_text"], record["labels"] == "1", folder, number)
    for number, record in records(folder / "no_header_test.csv", columns=("text", "toxic")):
        if not _TOKENISED.search(record["text"]):
            yield _later_row(record["text"], record["toxic"] == "1", folder, number)


def read_jigsaw_multilingual(folder: Path) -> Iterator[Row]:
    labels = {record["id"]: record["toxic"] for _, record in records(folder / "test_labels.csv")}
    for name, column in (("validation.csv", "comment_text"), ("test.csv", "content")):
        for number, record in records(folder / name):
            toxic = (labels[record["id"]] if name == "test.csv" else record["toxic"]) == "1"
            text = rewrite(record[column], _SIGNATURES_IN_OTHER_LANGUAGES)
            language = record["lang"] if record["lang"] in _TRAINED_LANGUAGES else "und"
            yield _later_row(text, toxic, folder, number, language=language)


def _read_jigsaw(folder: Path, stems: tuple[str, ...], rules: tuple[Rule, ...]) -> Iterator[Row]:
    for stem in stems:
        for number, record in records(folder / f"{stem}.csv"):
            # One mirror pads its classes with machine-shuffled word salad, which has no real id.
            if record.get("id") in ("0", "0.0"):
                continue
            toxic, labels = _six_labels(record)
            text = scrub(record["comment_text"], *rules, *_MARKUP, *_SIGNATURES)
            yield _row(text, toxic, folder, number, labels)


def _six_labels(record: Mapping[str, Any]) -> tuple[bool, dict[str, float]]:
    toxic = any(float(record[label]) for label in _JIGSAW_LABELS)
    labels = {ours: float(record[theirs]) for theirs, ours in _JIGSAW_CATEGORIES.items()}
    return toxic, labels if toxic else no_abuse()


def _row(text: str, toxic: bool, folder: Path, number: int, categories: dict[str, float]) -> Row:
    # Form warnings, and two mirrors' copies of one comment, start alike and then differ.
    split = hashed_split(opening_key(text))
    return Row(Example(text, toxic, folder.name, number, categories, split=split))


def _later_row(
    raw_text: str,
    toxic: bool,
    folder: Path,
    number: int,
    labels: Mapping[str, float] | None = None,
    *,
    group: str = "",
    language: str = "en",
) -> Row:
    text = scrub(raw_text, _LINE_BREAK_TOKENS, *_MARKUP, *_SIGNATURES)
    categories = (labels or {}) if toxic else no_abuse()
    split = mostly_train_split(opening_key(text))
    return Row(
        Example(
            text,
            toxic,
            folder.name,
            number,
            categories,
            group=group,
            split=split,
            language=language,
        )
    )
