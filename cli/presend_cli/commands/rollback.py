"""Put the version before the live one live again, with the words and policy that it had."""

from argparse import ArgumentParser, Namespace

from presend_cli.options import add_bucket, bucket_at


def configure(parser: ArgumentParser) -> None:
    add_bucket(parser)
    parser.add_argument("--to", metavar="VERSION", help="any version that `versions` lists")


def run(arguments: Namespace) -> None:
    bucket = bucket_at(arguments.bucket)
    print(f"Version {bucket.roll_back(arguments.to).version} is live in {bucket}")
