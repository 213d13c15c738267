"""Measure a bundle on a labelled file. Any verdict but Appropriate counts as flagged."""

import json
from argparse import ArgumentParser, Namespace
from pathlib import Path

from presend.bundle.loaded import Bundle
from presend.bundle.locations import locate_bundle
from presend.runtime.progress import say
from presend_cli import options
from presend_cli.output import replacing
from presend_training.checking import check_all
from presend_training.evaluation.figures import Evaluation


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", type=Path, help="labelled messages")
    parser.add_argument("--json", action="store_true", help="print the figures as JSON")
    parser.add_argument(
        "--html", metavar="REPORT", type=Path, help="also write a self-contained HTML report"
    )
    options.add_labelled_columns(parser)
    options.add_bundle(parser)


def run(arguments: Namespace) -> None:
    if arguments.html:
        from presend_training.evaluation.report import render_report

    examples = options.read_examples([arguments.file], arguments)
    bundle = Bundle(locate_bundle(arguments.bundle).current())
    results = check_all(bundle, [example.text for example in examples], "Checking")
    evaluation = Evaluation(list(zip(examples, results, strict=True)))
    version = bundle.manifest.version
    if arguments.json:
        print(json.dumps({"bundle": version, **evaluation.to_dict()}))
    else:
        print(f"Bundle {version} on {len(examples):,} rows:\n\n{evaluation.overall.to_text()}")
    if arguments.html:
        with replacing(arguments.html, arguments.file) as stream:
            stream.write(render_report(evaluation, arguments.file.name, version))
        say(f"Wrote {arguments.html}")
