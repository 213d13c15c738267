"""End a canary or a shadow. With neither, put the version before the live one live again."""

from argparse import ArgumentParser, Namespace

from presend_cli.options import add_bucket, bucket_at


def configure(parser: ArgumentParser) -> None:
    add_bucket(parser)
    parser.add_argument("--to", metavar="VERSION", help="any version that `versions` lists")


def run(arguments: Namespace) -> None:
    bucket = bucket_at(arguments.bucket)
    running = (pointer := bucket.pointer()) and pointer.candidate
    live = bucket.roll_back(arguments.to)
    if running:
        print(f"Ended the trial of version {running.release.version}.")
    print(f"Version {live.version} is live in {bucket}")
