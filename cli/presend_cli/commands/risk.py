"""Rank the members in an export by their risk, and find rings of accounts, on Spark."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from pathlib import Path

from presend.errors import SettingsError
from presend_cli.options import add_bundle, add_column, add_policy

_MOST_TOP = 5_000


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE", help="messages, or entities and relations; a folder or a URL too")
    add("-o", "--out", metavar="DIR", required=True, help="for the results and report.html")
    add("--master", metavar="URL", help="a Spark cluster (default: this machine's cores)")
    add("--top", metavar="N", type=int, default=100, help="members to report (default: 100)")
    add("--store", metavar="FILE.db|TABLE|postgresql://...", help="open a case for each of them")
    add("--banned", metavar="FILE", type=Path, help="fit the weights to these members' ids")
    add("--weights", metavar="FILE", type=Path, help="a weights.json that --banned wrote")
    add("--reuse", action="store_true", help="rank again from the messages already checked in DIR")
    add_column(parser)
    add("--member-column", metavar="NAME", help="the column of senders")
    add("--recipient-column", metavar="NAME", help="the column of recipients")
    add(
        "--relation",
        metavar="NAME:SUBJECT:OBJECT",
        type=_relation,
        action="append",
        default=[],
        help="declare one more kind, such as likes:user:content; may be repeated",
    )
    add_policy(parser)
    add_bundle(parser)


def run(arguments: Namespace) -> None:
    if not 1 <= arguments.top <= _MOST_TOP:
        raise SettingsError(f"--top must be from 1 to {_MOST_TOP:,}")
    # First, so that the extra which a missing package is blamed on is the right one.
    import pyspark  # noqa: F401

    from presend_cli.risk_run import run_risk

    run_risk(arguments)


def _relation(text: str) -> list[str]:
    if len(parts := text.split(":")) != 3:
        raise ArgumentTypeError("it must be like likes:user:content")
    return parts
