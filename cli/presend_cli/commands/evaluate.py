"""Measure a bundle on a labelled file. Any verdict but Appropriate counts as flagged."""

import json
from argparse import ArgumentParser, Namespace
from pathlib import Path

from presend.bundle.homes import find_home
from presend.bundle.loaded import Bundle
from presend_cli import options
from presend_training.checking import check_all
from presend_training.metrics import Confusion


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", type=Path, help="labelled messages")
    parser.add_argument("--json", action="store_true", help="print the figures as JSON")
    options.add_labelled_columns(parser)
    options.add_bundle(parser)


def run(arguments: Namespace) -> None:
    examples = options.read_examples([arguments.file], arguments)
    bundle = Bundle(find_home(arguments.bundle).current())
    results = check_all(bundle, [example.text for example in examples], "Checking")
    flags = (result.verdict != "appropriate" for result in results)
    confusion = Confusion.of((example.harmful for example in examples), flags)
    version = bundle.manifest.version
    if arguments.json:
        print(json.dumps({"bundle": version, **confusion.to_dict()}))
    else:
        print(f"Bundle {version} on {confusion.rows:,} rows:\n\n{confusion.to_text()}")
