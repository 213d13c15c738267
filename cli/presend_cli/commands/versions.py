"""List the versions in S3, newest first."""

import json
from argparse import ArgumentParser, Namespace

from presend_cli.options import add_bucket, bucket_at


def configure(parser: ArgumentParser) -> None:
    add_bucket(parser)
    parser.add_argument("--json", action="store_true")


def run(arguments: Namespace) -> None:
    bucket = bucket_at(arguments.bucket)
    pointer = bucket.pointer()
    history = [release.version for release in (pointer.live, *pointer.earlier)] if pointer else []
    uploaded = bucket.versions()

    def recency(version: str) -> tuple[object, int]:
        # S3's times are whole seconds; the pointer knows the order within one.
        return uploaded[version], -history.index(version) if version in history else 1

    candidate = pointer and pointer.candidate
    trials = {candidate.release.version: str(candidate.trial)} if candidate else {}
    rows = [
        {
            "version": name,
            "uploaded": uploaded[name].isoformat(),
            "live": [name] == history[:1],
            "trial": trials.get(name),
        }
        for name in sorted(uploaded, key=recency, reverse=True)
    ]
    if arguments.json:
        print(json.dumps(rows))
        return
    for row in rows:
        role = "live" if row["live"] else row["trial"] or ""
        print(f"{row['version']}  {row['uploaded']}  {role}".rstrip())
    if pointer is None:
        print(f"Nothing is published in {bucket}, so the starter bundle serves.")
