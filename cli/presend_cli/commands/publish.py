"""Put a bundle live in S3. Running functions pick it up within a minute, with no deploy."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from presend.bundle.bucket import Bucket
from presend.bundle.contents import Contents
from presend.bundle.folder import Folder
from presend.bundle.loaded import Bundle
from presend.bundle.trial import Trial
from presend.errors import SettingsError
from presend_cli import options
from presend_training.example import Example
from presend_training.gate import Contest
from presend_training.progress import say
from presend_training.publishing import publish


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("folder", metavar="DIR", type=Path)
    options.add_bucket(parser)
    options.add_publishing(parser)
    options.add_labelled_columns(parser)


def run(arguments: Namespace) -> None:
    bucket = options.bucket_at(arguments.bucket)
    check = options.read_examples([arguments.check], arguments) if arguments.check else []
    publish_and_report(Folder(arguments.folder).current(), bucket, check, arguments)


def publish_and_report(
    contents: Contents, bucket: Bucket, check: list[Example], arguments: Namespace
) -> None:
    def vet(live: Bundle, candidate: Bundle) -> None:
        contest = Contest.between(live, candidate, check)
        print(contest.report())
        if contest.is_worse and not arguments.force:
            raise SettingsError(
                f"the candidate does worse than the live bundle on {arguments.check}, so nothing "
                "was published. To publish it anyway, pass --force"
            )

    trial = None
    if arguments.canary or arguments.shadow:
        trial = Trial(
            mode="shadow" if arguments.shadow else "canary", percent=arguments.canary or 0
        )
    running = (pointer := bucket.pointer()) and pointer.candidate
    version = publish(
        contents,
        bucket,
        replace_words=arguments.replace_words,
        replace_policy=arguments.replace_policy,
        trial=trial,
        vet=vet if check else None,
    )
    if running and running.release.version != version:
        say(f"This ends the trial of version {running.release.version}.")
    if trial:
        print(f"Version {version} is a {trial} in {bucket}. End that with promote or rollback.")
    else:
        print(f"Version {version} is live in {bucket}")
