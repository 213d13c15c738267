"""Copy the starter bundle, or the one that --bundle names, into a folder of your own."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from presend.bundle.folder import Folder
from presend.bundle.locations import locate_bundle
from presend.bundle.manifest import MANIFEST
from presend.errors import SettingsError
from presend_cli.options import add_bundle


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("folder", metavar="DIR", type=Path)
    parser.add_argument("--force", action="store_true", help="replace a bundle that is in DIR")
    add_bundle(parser, "the bundle to copy")


def run(arguments: Namespace) -> None:
    if (arguments.folder / MANIFEST).exists() and not arguments.force:
        raise SettingsError(f"{arguments.folder} already holds a bundle; --force replaces it")
    contents = locate_bundle(arguments.bundle).current()
    Folder(arguments.folder).write(contents)
    print(f"Wrote bundle {contents.manifest.version} to {arguments.folder}")
