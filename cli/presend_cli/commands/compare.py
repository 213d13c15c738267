"""Fit simpler models on four fifths of a labelled file, and measure them and a bundle on the rest.

The bundle is used as it is. Its figures flatter it if it was trained on this file.
"""

import json
from argparse import ArgumentParser, Namespace
from pathlib import Path

from presend.bundle.loaded import Bundle
from presend.bundle.locations import locate_bundle
from presend.runtime.progress import say
from presend_cli import options
from presend_training.labelled_rows import distinct, hold_out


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
    all_figures = compare(fitting, held_out, Bundle(locate_bundle(arguments.bundle).current()))
    if arguments.json:
        print(json.dumps([figures.to_dict() for figures in all_figures]))
        return
    print(f"Fitted on {len(fitting):,} rows and measured on {len(held_out):,} others:\n")
    print(as_table(all_figures))
    print("\nPPV and NPV are the positive and negative predictive values.")
