"""Fit simpler models on four fifths of a labelled file, and measure them and a bundle on the rest.

The bundle is used as it is. Its figures flatter it if it was trained on this file.
"""

import json
from argparse import ArgumentParser, Namespace
from pathlib import Path

from presend.bundle.homes import find_home
from presend.bundle.loaded import Bundle
from presend_cli import options
from presend_training.labelled_rows import distinct, hold_out
from presend_training.progress import say


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("files", metavar="FILE", type=Path, nargs="+", help="labelled messages")
    parser.add_argument("--json", action="store_true", help="print the figures as JSON")
    options.add_labelled_columns(parser)
    options.add_bundle(parser)


def run(arguments: Namespace) -> None:
    from presend_training.evaluation.comparison import as_table, compare

    rows = distinct(options.read_examples(arguments.files, arguments))
    for remark in rows.remarks():
        say(remark)
    fitting, held_out = hold_out(rows.examples)
    standings = compare(fitting, held_out, Bundle(find_home(arguments.bundle).current()))
    if arguments.json:
        print(json.dumps([standing.to_dict() for standing in standings]))
        return
    print(f"Fitted on {len(fitting):,} rows and measured on {len(held_out):,} others:\n")
    print(as_table(standings))
    print("\nPPV and NPV are the positive and negative predictive values.")
