"""Write the file with which an app checks messages by itself. It reveals your flag words."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from presend.bundle.loaded import Bundle
from presend.bundle.locations import locate_bundle
from presend.runtime.progress import say
from presend_cli.options import add_bundle, add_policy
from presend_cli.output import replacing


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("out", metavar="OUT", type=Path)
    add_policy(parser)
    add_bundle(parser)


def run(arguments: Namespace) -> None:
    from presend.device.file import device_file

    with replacing(arguments.out, None) as stream:
        size = stream.write(
            device_file(Bundle(locate_bundle(arguments.bundle).current()), arguments.policy)
        )
    say(f"Wrote {arguments.out} ({size / 1e6:.1f} MB). Anyone who has it can read your flag words.")
