"""Check one message or photo, and print the verdict."""

import json
import sys
from argparse import ArgumentParser, Namespace
from functools import partial
from pathlib import Path

from presend import Moderator, Result
from presend.files.conversations import read_context
from presend.files.decoding import decode
from presend.result import VERDICT_NAMES
from presend.runtime.progress import say
from presend.signals.context import Turn
from presend_cli.image_check import check_image
from presend_cli.options import add_bundle, add_policy


def configure(parser: ArgumentParser) -> None:
    subject = parser.add_mutually_exclusive_group(required=True)
    subject.add_argument(
        "text", nargs="?", metavar="TEXT", help="the message, or - for standard input"
    )
    subject.add_argument(
        "--image", metavar="FILE", type=Path, help="a photo, for PRESEND_IMAGE_PROVIDER to judge"
    )
    parser.add_argument("--json", action="store_true", help="print the /v1/check answer")
    parser.add_argument(
        "--context", metavar="FILE", type=Path, help="earlier messages, as a JSON array"
    )
    for speaker in ("sender", "recipient"):
        parser.add_argument(
            f"--{speaker}-said",
            dest="turns",
            metavar="TEXT",
            action="append",
            type=partial(Turn, speaker),
            help=f"an earlier message from the {speaker}; repeat it, oldest first",
        )
    add_policy(parser)
    add_bundle(parser)


def run(arguments: Namespace) -> None:
    if arguments.image:
        check_image(arguments)
        return
    text = arguments.text
    if text == "-":
        text = decode(sys.stdin.buffer.read(), "standard input").rstrip("\r\n")
    turns = list(read_context(arguments.context) if arguments.context else ())
    turns += arguments.turns or ()
    context = [{"from": speaker, "text": said} for speaker, said in turns]
    result = Moderator.load(arguments.bundle).check(text, context, arguments.policy)
    print(json.dumps(result.to_dict()) if arguments.json else _summary(result), flush=True)
    if not arguments.json:
        _explain(result)


def _summary(result: Result) -> str:
    terms = ", ".join(dict.fromkeys(match.term for match in result.matches))
    reason = f"flag word: {terms}" if terms else f"score {result.score:.2f}"
    return f"{VERDICT_NAMES[result.verdict]} ({reason}; action: {result.action})"


def _explain(result: Result) -> None:
    """On standard error, so that the output stays one line."""
    signals = dict.fromkeys(signal.name for signal in result.signals)
    for title, names in ("Signals", signals), ("Rules", result.rules):
        if names:
            say(f"{title}: {', '.join(names)}")
    for notice in result.notices:
        say(f"Notice to the {notice.to}: {notice.text}")
