"""Options that several subcommands share."""

from argparse import SUPPRESS, ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from presend.bundle.bucket import Bucket
from presend.bundle.contents import Contents
from presend.bundle.folder import Folder
from presend.bundle.locations import BundleLocation, locate_bundle
from presend.bundle.manifest import FLAG_WORDS, MANIFEST, POLICY
from presend.errors import InputFileError, SettingsError
from presend.files.example import Example
from presend.files.labelled import Skip, read_labelled
from presend.review.stores.locations import file_named
from presend.runtime.progress import say
from presend.runtime.s3 import S3Prefix
from presend.runtime.settings import location_setting


def add_bundle(parser: ArgumentParser, purpose: str = "the bundle to use") -> None:
    parser.add_argument(
        "--bundle",
        metavar="DIR|s3://...",
        default=SUPPRESS,  # Keeps one that was given before the subcommand.
        help=f"{purpose} (default: PRESEND_BUNDLE, or else the starter)",
    )


def add_policy(parser: ArgumentParser) -> None:
    parser.add_argument("--policy", metavar="NAME", help="a preset, or a policy of the bundle's")


def editable_location(arguments: Namespace) -> BundleLocation:
    location = locate_bundle(arguments.bundle)
    if not location.is_editable:
        raise SettingsError(
            "the starter bundle is not changed in place. Pass --bundle s3://BUCKET, or make your "
            "own with `presend copy DIR` and pass --bundle DIR"
        )
    return location


def add_port(parser: ArgumentParser) -> None:
    parser.add_argument("--port", metavar="N", type=int, default=8080, help="default: 8080")


def add_store(parser: ArgumentParser, purpose: str) -> None:
    explained = f"{purpose}: an SQLite file, a DynamoDB table or a URL (default: PRESEND_STORE)"
    parser.add_argument("--store", metavar="FILE.db|TABLE|postgresql://...", help=explained)


def existing_store(arguments: Namespace) -> str:
    """For a command that only reads, and must not make an empty store from a mistyped name."""
    location: str | None = arguments.store or location_setting("PRESEND_STORE")
    if not location:
        raise SettingsError("name the review store, with --store or PRESEND_STORE")
    if (path := file_named(location)) and not path.is_file():
        raise SettingsError(f"there is no review store at {location}")
    return location


def add_bucket(parser: ArgumentParser) -> None:
    parser.add_argument("bucket", metavar="s3://BUCKET[/PREFIX]")


def bucket_at(url: str) -> Bucket:
    return Bucket(S3Prefix(url))


def add_publishing(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--check", metavar="FILE", type=Path, help="refuse to publish if it does worse on this file"
    )
    trial = parser.add_mutually_exclusive_group()
    trial.add_argument(
        "--canary", metavar="PERCENT", type=_percent, help="give it only to this share of members"
    )
    trial.add_argument(
        "--shadow", action="store_true", help="score with it, and only count disagreements"
    )
    parser.add_argument("--force", action="store_true", help="publish even if it does worse")
    for part in ("words", "policy"):
        parser.add_argument(
            f"--replace-{part}",
            action="store_true",
            help=f"publish this bundle's {part} in place of the live {part}",
        )


def _percent(text: str) -> float:
    with suppress(ValueError):
        if 0.01 <= (percent := float(text.removesuffix("%"))) <= 100:
            return percent
    raise ArgumentTypeError(f"{text!r} is not a percentage from 0.01 to 100")


def add_column(parser: ArgumentParser) -> None:
    explained = "the column of messages, or a path to a nested key such as payload.text"
    parser.add_argument("--column", metavar="NAME", help=explained)


def add_labelled_columns(parser: ArgumentParser) -> None:
    add_column(parser)
    parser.add_argument("--label-column", metavar="NAME", help="the column of labels")
    parser.add_argument(
        "--harmful-label",
        metavar="VALUE",
        action="append",
        default=[],
        help="a label that means harmful, making all others harmless; may be repeated",
    )
    parser.add_argument(
        "--skip-unlabelled", action="store_true", help="leave out rows that have no label"
    )
    parser.add_argument(
        "--skip-bad-rows", action="store_true", help="leave out every row that can't be used"
    )


def read_examples(paths: Iterable[Path], arguments: Namespace) -> list[Example]:
    """The rows of all the files, or one error with the faults of all of them."""
    skip: Skip = "unlabelled" if arguments.skip_unlabelled else "nothing"
    if arguments.skip_bad_rows:
        skip = "bad"
    examples, faults = [], []
    for path in paths:
        try:
            file = read_labelled(
                path, arguments.column, arguments.label_column, arguments.harmful_label, skip
            )
        except InputFileError as fault:
            faults.append(str(fault))
            continue
        for note in filter(None, [*file.notes, file.harmless_note]):
            say(note)
        examples += file.examples
    if faults:
        raise InputFileError("\n".join(faults))
    return examples


def training_base(arguments: Namespace) -> Contents:
    """The bundle to build on. Retraining into a bundle's folder loses nothing of the team's."""
    base = locate_bundle(arguments.bundle).current()
    if arguments.bundle or not (arguments.out / MANIFEST).is_file():
        return base
    existing = Folder(arguments.out).current()
    if any(model.name in ("imported", "team-encoder") for model in existing.manifest.models):
        say(f"Building on {arguments.out}, since it holds an imported or fine-tuned model.")
        return existing
    return base.changed({name: existing.read(name) for name in (FLAG_WORDS, POLICY)})
