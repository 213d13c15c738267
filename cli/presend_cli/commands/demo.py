"""Serve the API and the console, with a month of made-up traffic to review."""

import signal
import sys
import tempfile
from argparse import ArgumentParser, Namespace
from pathlib import Path

from presend.bundle.folder import Folder
from presend.bundle.homes import find_home
from presend_cli.options import add_bundle, add_port
from presend_training.progress import say


def configure(parser: ArgumentParser) -> None:
    add_port(parser)
    add_bundle(parser, "the bundle to copy")


def run(arguments: Namespace) -> None:
    from presend.bundle.loaded import Bundle
    from presend.review.desk import Desk
    from presend.review.stores.sqlite import SqliteStore
    from presend_cli.sample_traffic import play_sample_traffic
    from presend_cli.server import serve

    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    with tempfile.TemporaryDirectory(prefix="presend-demo-") as scratch:
        home, path = Folder(Path(scratch, "bundle")), Path(scratch, "reviews.db")
        home.write(find_home(arguments.bundle).current())
        play_sample_traffic(Bundle(home.current()), SqliteStore(path))
        say(f"The messages are model-written. The cases are in {path} until the demo stops.")
        serve(home, None, Desk(SqliteStore(path)), "127.0.0.1", arguments.port)
