"""Check each message in a file, and write one /v1/check answer for each, with its row and ids."""

import json
import sys
from argparse import ArgumentParser, Namespace
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from pathlib import Path
from typing import IO, Any

from presend.bundle.locations import locate_bundle
from presend.errors import SettingsError
from presend.files.messages import MessageRow, read_messages
from presend.files.spreadsheet import write_csv
from presend.models.categories import CATEGORIES
from presend.runtime.progress import bar, say
from presend.text.message import replace_surrogates
from presend_cli.options import add_bundle, add_column, add_policy
from presend_cli.output import replacing
from presend_cli.parallel import answer_all, cores

_Answers = Iterable[tuple[MessageRow, dict[str, Any]]]
_UNCHECKED = "not checked"
_CATEGORY_THRESHOLD = 0.5
_COLUMNS = (
    *("row", "message", "verdict", "action", "score", "flag_words", "redacted", "error"),
    "categories",
    # Under a category's bare name, `train` would take the scores for labels.
    *(f"{category}_score" for category in CATEGORIES),
)


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", type=Path, help="or - for standard input")
    add_column(parser)
    parser.add_argument(
        "-o", "--out", metavar="OUT", type=Path, help="CSV if it ends in .csv, else JSON Lines"
    )
    parser.add_argument(
        "--jobs", metavar="N", type=int, default=cores(), help="processes (default: one a core)"
    )
    add_policy(parser)
    add_bundle(parser)


def run(arguments: Namespace) -> int:
    out: Path | None = None if arguments.out == Path("-") else arguments.out
    suffix = out.suffix.lower() if out else ""
    if suffix in (".xlsx", ".xls", ".tsv"):
        raise SettingsError(f"scan writes .csv or JSON Lines, not {suffix}")
    if arguments.jobs < 1:
        raise SettingsError("--jobs must be 1 or more")
    tally: Counter[str] = Counter()
    rows = read_messages(arguments.file, arguments.column, say)
    contents = locate_bundle(arguments.bundle).current()
    answers = _tallied(answer_all(contents, rows, arguments.jobs, arguments.policy), tally)
    if out is None:
        _write_json_lines(sys.stdout, answers)
    elif suffix == ".csv":
        with replacing(out, arguments.file, "utf-8-sig") as stream:
            write_csv(stream, _table(answers))
    else:
        with replacing(out, arguments.file) as stream:
            _write_json_lines(stream, answers)
    counts = "".join(f", {count:,} {name.replace('_', ' ')}" for name, count in tally.items())
    say(f"{tally.total():,} messages{counts}.")
    return 1 if tally[_UNCHECKED] else 0


def _tallied(answers: _Answers, tally: Counter[str]) -> _Answers:
    with bar("Scanning", None, delay=2, leave=False) as progress:
        for row, answer in answers:
            if "error" in answer:
                say(f"presend: {answer['error']['message']}")
            tally[answer.get("verdict", _UNCHECKED)] += 1
            progress.update()
            yield row, answer


def _write_json_lines(stream: IO[str], answers: _Answers) -> None:
    for row, answer in answers:
        stream.write(json.dumps({**answer, "row": row.row, **row.ids}) + "\n")


def _table(answers: _Answers) -> Iterator[tuple[object, ...]]:
    rest = iter(answers)
    first = list(islice(rest, 1))
    ids = (replace_surrogates(name) for row, _ in first for name in row.ids)
    # New columns go last, so that the others keep their places.
    yield *_COLUMNS, *ids, "signals", "rules"
    for row, answer in chain(first, rest):
        yield (
            row.row,
            replace_surrogates(row.text),
            *map(answer.get, ("verdict", "action", "score")),
            " | ".join(dict.fromkeys(match["term"] for match in answer.get("matches", ()))),
            answer.get("redacted"),
            answer.get("error", {}).get("message"),
            " | ".join(_categories(answer)),
            *map(answer.get("categories", {}).get, CATEGORIES),
            *row.ids.values(),
            " | ".join(dict.fromkeys(signal["name"] for signal in answer.get("signals", ()))),
            " | ".join(answer.get("rules", ())),
        )


def _categories(answer: dict[str, Any]) -> list[str]:
    scores = answer.get("categories", {})
    found = [match["category"] for match in answer.get("matches", ())]
    found += [category for category, score in scores.items() if score >= _CATEGORY_THRESHOLD]
    return list(dict.fromkeys(found))
