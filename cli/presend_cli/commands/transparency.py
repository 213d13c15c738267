"""Write the counts of cases, decisions, appeals and restrictions in a period, as CSV."""

import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from datetime import date
from pathlib import Path

from presend.errors import SettingsError
from presend.files.spreadsheet import write_csv
from presend.runtime.progress import say
from presend.runtime.telemetry import logging_to_stderr
from presend_cli.options import add_store, existing_store
from presend_cli.output import replacing


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("-o", "--out", metavar="OUT.csv", type=Path, help="default: the screen")
    parser.add_argument(
        "--from", dest="first", metavar="DATE", type=_day, help="the first day, such as 2026-01-01"
    )
    parser.add_argument("--to", dest="last", metavar="DATE", type=_day, help="the last day")
    parser.add_argument("--by", choices=("day", "month", "year"), help="count each one apart")
    add_store(parser, "where the cases are")


def run(arguments: Namespace) -> None:
    from presend.review.stores.locations import file_named, open_store
    from presend.review.transparency import COLUMNS, transparency_rows

    location = existing_store(arguments)
    if arguments.first and arguments.last and arguments.first > arguments.last:
        raise SettingsError(f"--from {arguments.first} is after --to {arguments.last}")
    out: Path | None = None if arguments.out == Path("-") else arguments.out
    if out and out.suffix.lower() in (".xlsx", ".xls", ".tsv", ".json", ".jsonl"):
        raise SettingsError(f"transparency writes .csv, not {out.suffix}")

    store = open_store(location)
    with logging_to_stderr():
        rows = list(transparency_rows(store, arguments.first, arguments.last, arguments.by))
    if out is None:
        write_csv(sys.stdout, [COLUMNS, *rows])
    else:
        with replacing(out, file_named(location), "utf-8-sig") as stream:
            write_csv(stream, [COLUMNS, *rows])
    cases = sum(count for _, measure, part, _, count in rows if measure == "cases" and not part)
    say(f"Counted {cases:,} {'case' if cases == 1 else 'cases'}.")


def _day(text: str) -> str:
    try:
        return date.fromisoformat(text).isoformat()
    except ValueError:
        raise ArgumentTypeError(f"{text!r} is not a date such as 2026-01-31") from None
