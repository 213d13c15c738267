"""End a canary or a shadow by putting its bundle live for everyone."""

from argparse import ArgumentParser, Namespace

from presend_cli.options import add_bucket, bucket_at


def configure(parser: ArgumentParser) -> None:
    add_bucket(parser)


def run(arguments: Namespace) -> None:
    bucket = bucket_at(arguments.bucket)
    print(f"Version {bucket.promote().version} is live in {bucket}")
