"""Messages that people sent to chatbots, with each annotator's answers."""

from collections.abc import Iterator, Mapping
from itertools import islice
from pathlib import Path
from statistics import fmean

from presend.files.example import Example, Split
from presend_training.corpora.readers.tables import records
from presend_training.corpora.row import Row, no_abuse
from presend_training.corpora.scrub import scrub
from presend_training.corpora.splits import hashed_split

_ABUSIVE = ("is_abuse.-1", "is_abuse.-2", "is_abuse.-3")
_CATEGORIES = {
    "sexual": ("sex_harassment",),
    "misogyny": ("sexist",),
    "hate": ("racist", "homophobic", "transphobic"),
    "insult": ("intellectual",),
}


def read_convabuse(folder: Path) -> Iterator[Row]:
    for name, is_test in (("ConvAbuseEMNLPtrain.csv", False), ("ConvAbuseEMNLPvalid.csv", True)):
        for number, record in _records(folder / name):
            agreement = _vote_share(record, _ABUSIVE)
            shares = {name: _vote_share(record, of) for name, of in _CATEGORIES.items()}
            split: Split = "test" if is_test else hashed_split(record["conv_id"], test_percent=0)
            example = Example(
                text=scrub(record["user"]),
                harmful=agreement > 0.5,
                source=folder.name,
                row=number,
                categories=shares if agreement else no_abuse(),
                agreement=agreement,
                split=split,
            )
            yield Row(example, official_split=is_test)


def _records(path: Path) -> Iterator[tuple[int, dict[str, str]]]:
    """Read past a slip in the header, which gives annotator 6 three "transphobic" columns."""
    with path.open(encoding="utf-8") as file:
        columns = file.readline().strip().split(",")
    for index, column in enumerate(columns):
        if column.endswith("_transphobic"):
            annotator = columns[index - 1].partition("_")[0]
            columns[index] = f"{annotator}_transphobic"
    return islice(records(path, columns=columns), 1, None)


def _vote_share(record: Mapping[str, str], columns: tuple[str, ...]) -> float:
    """Return the share of a row's annotators who ticked any of the columns."""
    votes = []
    for annotator in range(1, 9):
        cells = [record[f"Annotator{annotator}_{column}"] for column in columns]
        if all(cells):
            # Someone who saw the row twice has both answers in each cell: "0, 1".
            sittings = zip(*(map(int, cell.split(",")) for cell in cells), strict=True)
            votes.append(fmean(map(max, sittings)))
    return fmean(votes)
