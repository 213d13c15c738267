"""One labelled message, whatever it was read from."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

Split = Literal["train", "dev", "test"]


@dataclass(frozen=True, slots=True)
class Example:
    text: str
    # None where the source doesn't say: "not sexist" is not "harmless".
    harmful: bool | None
    # The corpus or file name, and the row in it as a spreadsheet or editor numbers it.
    source: str = ""
    row: int = 0
    # Only the categories that the source labels. Each is the share of votes for it, 0 to 1.
    categories: Mapping[str, float] = field(default_factory=dict)
    # The share of votes for "harmful", where the source has several votes a row.
    agreement: float | None = None
    misogyny_type: str | None = None
    # Half-open code point ranges of the offending text. None where spans aren't labelled.
    spans: tuple[tuple[int, int], ...] | None = None
    # A slice to report on, such as a kind of message.
    group: str = ""
    split: Split = "train"
    # An ISO 639-1 code, or "und" for a language that the starter is not trained on.
    language: str = "en"
    # Only the signals that the source labels, each 0 or 1.
    signals: Mapping[str, float] = field(default_factory=dict)
