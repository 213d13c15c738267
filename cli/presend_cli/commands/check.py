"""Check one message and print the verdict."""

import json
import sys
from argparse import ArgumentParser, Namespace

from presend import Moderator, Result
from presend.files.decoding import decode
from presend.result import VERDICT_NAMES
from presend_cli.options import add_bundle


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("text", metavar="TEXT", help="the message, or - for standard input")
    parser.add_argument("--json", action="store_true", help="print the /v1/check answer")
    add_bundle(parser)


def run(arguments: Namespace) -> None:
    text = arguments.text
    if text == "-":
        text = decode(sys.stdin.buffer.read(), "standard input").rstrip("\r\n")
    result = Moderator.load(arguments.bundle).check(text)
    print(json.dumps(result.to_dict()) if arguments.json else _summary(result))


def _summary(result: Result) -> str:
    terms = ", ".join(dict.fromkeys(match.term for match in result.matches))
    reason = f"flag word: {terms}" if terms else f"score {result.score:.2f}"
    return f"{VERDICT_NAMES[result.verdict]} ({reason}; action: {result.action})"
