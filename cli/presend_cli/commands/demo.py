"""Serve the API and the console, with a month of made-up traffic to review."""

import signal
import sys
import tempfile
from argparse import ArgumentParser, Namespace
from pathlib import Path

from presend.bundle.folder import Folder
from presend.bundle.locations import locate_bundle
from presend.runtime.progress import say
from presend_cli.options import add_bundle, add_port


def configure(parser: ArgumentParser) -> None:
    add_port(parser)
    add_bundle(parser, "the bundle to copy")


def run(arguments: Namespace) -> None:
    from presend.bundle.loaded import Bundle
    from presend.review.service import ReviewService
    from presend.review.stores.sqlite import SqliteStore
    from presend.runtime.settings import reload_seconds
    from presend.server.wsgi import serve
    from presend.service.resources import Resources
    from presend_cli.sample_traffic import play_sample_traffic

    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    with tempfile.TemporaryDirectory(prefix="presend-demo-") as scratch:
        location, path = Folder(Path(scratch, "bundle")), Path(scratch, "reviews.db")
        location.write(locate_bundle(arguments.bundle).current())
        play_sample_traffic(Bundle(location.current()), SqliteStore(path))
        say(f"The messages are model-written. The cases are in {path} until the demo stops.")
        resources = Resources(location, reload_seconds(), ReviewService(SqliteStore(path)))
        serve(resources, None, "127.0.0.1", arguments.port)
