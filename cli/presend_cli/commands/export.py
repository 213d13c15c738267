"""Write the messages that moderators have decided, as a file that `presend train` reads."""

import json
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable
from pathlib import Path

from presend.errors import SettingsError
from presend.files.spreadsheet import write_csv
from presend.runtime.progress import say
from presend.runtime.telemetry import logging_to_stderr
from presend_cli.options import add_store, existing_store
from presend_cli.output import replacing


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "-o", "--out", metavar="OUT", type=Path, help="CSV, or JSON Lines if it ends in .jsonl"
    )
    add_store(parser, "where the cases are")


def run(arguments: Namespace) -> None:
    from presend.review.export import COLUMNS, decided_rows
    from presend.review.service import ReviewService
    from presend.review.stores.locations import file_named, open_store
    from presend.runtime.settings import retention_days

    location = existing_store(arguments)
    source = file_named(location)
    out: Path | None = None if arguments.out == Path("-") else arguments.out
    suffix = out.suffix.lower() if out else ""
    if suffix in (".xlsx", ".xls", ".tsv", ".json"):
        raise SettingsError(f"export writes .csv or .jsonl, not {suffix}")

    reviews = ReviewService(open_store(location), retention=retention_days())
    with logging_to_stderr():
        rows = list(decided_rows(reviews.repository))
    table: Iterable[tuple[str, ...]] = [COLUMNS, *rows]
    if out is None:
        write_csv(sys.stdout, table)
    elif suffix == ".jsonl":
        with replacing(out, source) as stream:
            stream.writelines(json.dumps(dict(zip(COLUMNS, r, strict=True))) + "\n" for r in rows)
    else:
        with replacing(out, source, "utf-8-sig") as stream:
            write_csv(stream, table)
    harmful = sum(label == "harmful" for _, label, *_ in rows)
    say(f"Exported {harmful:,} harmful and {len(rows) - harmful:,} harmless messages.")
