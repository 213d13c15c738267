"""End a canary or a shadow by putting its bundle live for everyone."""

from argparse import ArgumentParser, Namespace

from presend.bundle.manifest import FLAG_WORDS, POLICY
from presend.runtime.progress import say
from presend_cli.options import add_bucket, bucket_at


def configure(parser: ArgumentParser) -> None:
    add_bucket(parser)


def run(arguments: Namespace) -> None:
    bucket = bucket_at(arguments.bucket)
    before = bucket.current().manifest.files
    print(f"Version {bucket.promote().version} is live in {bucket}")
    after = bucket.current().manifest.files
    for name in (name for name in (FLAG_WORDS, POLICY) if before[name] != after[name]):
        say(f"It has its own {name}, without any edit made to the live one during the trial.")
