"""Put a bundle live in S3. Running functions pick it up within a minute, with no deploy."""

from argparse import ArgumentParser, Namespace
from importlib.util import find_spec
from pathlib import Path

from presend.bundle.bucket import Bucket
from presend.bundle.contents import Contents
from presend.bundle.folder import Folder
from presend.bundle.loaded import Bundle
from presend.bundle.publishing import publish
from presend.bundle.trial import Trial
from presend.errors import SettingsError
from presend.files.example import Example
from presend.runtime.progress import say
from presend_cli import options
from presend_training.chat import read_chat
from presend_training.gate import GateResult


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
    def check_candidate(live: Bundle, candidate: Bundle) -> None:
        gate = GateResult.between(live, candidate, check)
        print(gate.report())
        if gate.is_worse and not arguments.force:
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
    bundle = Bundle(contents)
    _prove(contents, bundle)
    version = publish(
        contents,
        bundle,
        bucket,
        replace_words=arguments.replace_words,
        replace_policy=arguments.replace_policy,
        trial=trial,
        check_candidate=check_candidate if check else None,
    )
    if running and running.release.version != version:
        say(f"This ends the trial of version {running.release.version}.")
    if trial:
        print(f"Version {version} is a {trial} in {bucket}. End that with promote or rollback.")
    else:
        print(f"Version {version} is live in {bucket}")


def _prove(contents: Contents, bundle: Bundle) -> None:
    if find_spec("sklearn") is None:
        say("Without scikit-learn, the forests' parity rests on the proof made in training.")
        return
    from presend_training.forests.parity import prove_parity

    prove_parity(contents, bundle, [example.text for example in read_chat("dev")])
