"""Read the severities, categories and languages of a list that was made for another filter."""

import re
import unicodedata
from collections.abc import Sequence

from presend.dictionary.entry import SEVERITIES
from presend.files.word_rows import COLUMNS, WordRow, as_name
from presend.models.categories import CATEGORIES

_SEVERITY_WORDS = {
    **{severity: severity for severity in SEVERITIES},
    **dict.fromkeys(("low", "minor"), "mild"),
    **dict.fromkeys(("medium", "moderate"), "strong"),
    **dict.fromkeys(("high", "extreme", "critical", "strongest"), "severe"),
}
_NUMBER = re.compile(r"\d+([.,]\d+)?(e[+-]?\d+)?")
_LONGEST_RATING = 40
_SCALES = ((1, 3), (1, 4), (1, 5), (0, 1), (0, 3), (0, 5), (1, 10), (0, 10), (0, 100))
# The first that fits is taken, so "sexual orientation" is hate and not sexual.
_CATEGORY_WORDS = {
    "hate": re.compile("raci|ethnic|slur|lgbt|orientation|phobi|disabilit|ableis"),
    "misogyny": re.compile("sexis"),
    "threat": re.compile("violen"),
    **{category: re.compile(category) for category in CATEGORIES if category != "hate"},
}
_LANGUAGE_CODE = re.compile(r"([a-z]{2,3})(_[a-z]{2,4})?")


class Grades:
    """What such a list says in its own columns or its own words."""

    def __init__(self, rows: Sequence[WordRow]) -> None:
        columns = dict.fromkeys(column for row in rows for column in row.cells)
        self._own = [column for column in columns if column not in COLUMNS]
        self._severity_columns = [column for column in columns if column.startswith("severity")]
        self._category_columns = [c for c in columns if c.startswith("categor") or c == "tags"]
        self._scales = {column: _scale(rows, column) for column in self._severity_columns}
        self._remarks: dict[str, None] = {}
        self._unrated: list[str] = []

    @property
    def remarks(self) -> list[str]:
        remarks = list(self._remarks)
        if self._unrated:
            remarks.append(
                f"The rating of {self._unrated[0]!r} can't be read, so it wasn't used. "
                f"Rows like it: {len(self._unrated):,}."
            )
        if self._own:
            remarks.append(f"These columns are kept in the note: {', '.join(self._own)}.")
        return remarks

    def take_severity(self, cells: dict[str, str]) -> str | None:
        """One of `SEVERITIES`. A `severity` cell that needed translating is removed."""
        found = {c: _plain(cells.get(c, "")) for c in self._severity_columns}
        # A word says more than a number does, whose scale we can only infer.
        for column, cell in sorted(found.items(), key=lambda pair: pair[1] not in _SEVERITY_WORDS):
            if column == "severity" and cell in SEVERITIES:
                return None
            severity, how = _SEVERITY_WORDS.get(cell), ""
            if (scale := self._scales[column]) and _NUMBER.fullmatch(cell):
                share = (_number(cell) - scale[0]) / (scale[1] - scale[0])
                severity = "mild" if share < 0.25 else "severe" if share > 0.75 else "strong"
                how = f", as a scale from {scale[0]} (mild) to {scale[1]} (severe)"
            if severity:
                self._remarks[f"Severities were read from the column {column!r}{how}."] = None
                if column == "severity":
                    del cells[column]
                return severity
        if not found.get("severity") and any(found.values()):
            self._unrated.append(cells.get("term", ""))
        return None

    def take_category(self, cells: dict[str, str]) -> str | None:
        """One of `CATEGORIES`. A `category` cell that lists several is moved to the note."""
        if re.search(r"[/|,;]", cells.get("category", "")):
            cells["categories"] = cells.pop("category")
        for column in (*self._category_columns, "categories"):
            cell = as_name(cells.get(column, "")) if column != "category" else ""
            if cell in CATEGORIES:
                return cell
            for category, words in _CATEGORY_WORDS.items():
                if words.search(cell):
                    return category
        return None

    def translate_language(self, cells: dict[str, str]) -> None:
        if not (code := _LANGUAGE_CODE.fullmatch(as_name(cells.get("language", "")))):
            return
        if code[1] in ("en", "eng"):
            cells["language"] = "english"
        else:
            cells["language_code"] = cells.pop("language")
            self._remarks["Terms of a language other than English match in any language."] = None


def _plain(cell: str) -> str:
    return unicodedata.normalize("NFKC", cell[:_LONGEST_RATING]).lower()


def _number(cell: str) -> float:
    return float(cell.replace(",", "."))


def _scale(rows: Sequence[WordRow], column: str) -> tuple[int, int] | None:
    """The narrowest usual scale that holds the column. A number among words is a mistake."""
    rated = (row.cells for row in rows if row.cells.get("term", "").lower() != "total")
    cells = [_plain(cell) for row in rated if (cell := row.get(column))]
    numbers = [_number(cell) for cell in cells if _NUMBER.fullmatch(cell)]
    if not numbers or len(numbers) < len(cells) / 2:
        return None
    return next((s for s in _SCALES if s[0] <= min(numbers) and max(numbers) <= s[1]), None)
