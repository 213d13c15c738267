"""Put a bundle live in S3. Running functions pick it up within a minute, with no deploy."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from presend.bundle.bucket import Bucket
from presend.bundle.contents import Contents
from presend.bundle.folder import Folder
from presend_cli import options
from presend_training.publishing import publish


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("folder", metavar="DIR", type=Path)
    options.add_bucket(parser)
    options.add_replacing(parser)


def run(arguments: Namespace) -> None:
    bucket = options.bucket_at(arguments.bucket)
    publish_and_report(Folder(arguments.folder).current(), bucket, arguments)


def publish_and_report(contents: Contents, bucket: Bucket, arguments: Namespace) -> None:
    version = publish(
        contents,
        bucket,
        replace_words=arguments.replace_words,
        replace_policy=arguments.replace_policy,
    )
    print(f"Version {version} is live in {bucket}")
