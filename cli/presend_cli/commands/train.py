"""Make a whole bundle from labelled files, from existing pickles, or from both."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from presend.bundle.contents import Contents
from presend.bundle.folder import Folder
from presend.bundle.loaded import Bundle
from presend.errors import SettingsError
from presend_cli import options
from presend_cli.commands.publish import publish_and_report


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("files", metavar="FILE", type=Path, nargs="*", help="labelled messages")
    parser.add_argument("--out", metavar="DIR", type=Path, required=True, help="the new bundle")
    parser.add_argument(
        "--from-scratch", action="store_true", help="use your rows or pickles, and no other model"
    )
    options.add_labelled_columns(parser)
    options.add_bundle(parser, "the bundle whose models, words and policy are kept")
    parser.add_argument("--publish", metavar="s3://BUCKET[/PREFIX]", help="then put it live")
    options.add_publishing(parser)
    existing = parser.add_argument_group("importing a fitted CountVectorizer and random forest")
    existing.add_argument("--import-vectorizer", metavar="PICKLE", type=Path)
    existing.add_argument("--import-forest", metavar="PICKLE", type=Path)
    existing.add_argument(
        "--import-text",
        choices=("lemmas", "raw"),
        help="what the vectorizer was fitted on (default: judged from its vocabulary)",
    )


def run(arguments: Namespace) -> None:
    from presend_training.train import train

    importing = arguments.import_vectorizer or arguments.import_forest
    if importing and not (arguments.import_vectorizer and arguments.import_forest):
        raise SettingsError("--import-vectorizer and --import-forest go together")
    if not (arguments.files or importing):
        raise SettingsError("name at least one labelled file, or pickles to import")
    # Whatever can be found wrong is found before the slow part.
    out = Folder(arguments.out)
    out.check_replaceable()
    bucket = options.bucket_at(arguments.publish) if arguments.publish else None
    examples = options.read_examples(arguments.files, arguments)
    if not bucket and (arguments.check or arguments.canary or arguments.shadow):
        raise SettingsError("--check, --canary and --shadow go with --publish")
    check = options.read_examples([arguments.check], arguments) if arguments.check else []
    contents = options.training_base(arguments)

    if importing:
        contents = _imported(contents, arguments)
    if arguments.files:
        training = train(examples, contents, from_scratch=arguments.from_scratch and not importing)
        contents = training.contents
        print(training.report() + "\n")
    out.write(contents)
    print(f"Wrote bundle {contents.manifest.version} to {out}")
    if bucket:
        publish_and_report(out.current(), bucket, check, arguments)


def _imported(base: Contents, arguments: Namespace) -> Contents:
    from presend_training.chat import read_chat
    from presend_training.forests.importing import import_pickles
    from presend_training.forests.parity import prove_parity

    contents = import_pickles(
        base,
        arguments.import_vectorizer,
        arguments.import_forest,
        alone=arguments.from_scratch,
        harmful_labels=arguments.harmful_label,
        text=arguments.import_text,
    )
    prove_parity(contents, Bundle(contents), [example.text for example in read_chat("dev")])
    return contents
