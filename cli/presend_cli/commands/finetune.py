"""Fine-tune a bundle's encoder on labelled files, or with --corpora rebuild the starter bundle.

It saves a checkpoint every two minutes. Run the same command again to resume.
"""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from presend.bundle.contents import Contents
from presend.bundle.folder import Folder
from presend.errors import SettingsError
from presend_cli import options

_SMALLEST_SAMPLE = 40


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("files", metavar="FILE", type=Path, nargs="*", help="labelled messages")
    parser.add_argument("--out", metavar="DIR", type=Path, required=True, help="the new bundle")
    parser.add_argument(
        "--corpora",
        metavar="DIR",
        type=Path,
        help="where the public sets are, or are downloaded to",
    )
    parser.add_argument(
        "--checkpoints",
        metavar="DIR",
        type=Path,
        default=Path(".cache/checkpoints"),
        help="default: .cache/checkpoints",
    )
    parser.add_argument("--sample", metavar="N", type=int, help="a quick trial, on N rows a set")
    options.add_labelled_columns(parser)
    options.add_bundle(parser, "the bundle to fine-tune")


def run(arguments: Namespace) -> None:
    if bool(arguments.files) == bool(arguments.corpora):
        raise SettingsError("name either labelled files or --corpora")
    if arguments.sample is not None and arguments.sample < _SMALLEST_SAMPLE:
        raise SettingsError(f"--sample must be at least {_SMALLEST_SAMPLE}")
    out = Folder(arguments.out)
    out.check_replaceable()
    contents = _on_files(arguments) if arguments.files else _starter(arguments)
    out.write(contents)
    print(f"Wrote bundle {contents.manifest.version} to {out}")


def _on_files(arguments: Namespace) -> Contents:
    from presend_training.encoder.team import fine_tune

    examples = options.read_examples(arguments.files, arguments)
    base = options.training_base(arguments)
    training = fine_tune(examples, base, arguments.checkpoints, arguments.sample)
    print(training.report() + "\n")
    return training.contents


def _starter(arguments: Namespace) -> Contents:
    from presend_training.corpora import load_corpora
    from presend_training.starter.build import StarterBuild

    public = load_corpora(arguments.corpora)
    return StarterBuild(public, arguments.checkpoints, arguments.sample).run()
