"""Serve the API, the console and a chat page, with a month of made-up traffic to review."""

import os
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
    from presend.review.stores.sqlite import SqliteStore
    from presend.server.options import Options
    from presend.server.running import serve
    from presend_cli.sample_traffic import play_sample_traffic

    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    with tempfile.TemporaryDirectory(prefix="presend-demo-", ignore_cleanup_errors=True) as scratch:
        location, path = Folder(Path(scratch, "bundle")), Path(scratch, "reviews.db")
        location.write(locate_bundle(arguments.bundle).current())
        play_sample_traffic(Bundle(location.current()), SqliteStore(path))
        say(f"The messages are model-written. The cases are in {path} until the demo stops.")
        # The sample needs no key, and its members are nothing to a real backend.
        for name in ("PRESEND_KEYS", "PRESEND_TOPIC", "PRESEND_RETENTION_DAYS"):
            os.environ.pop(name, None)
        serve(
            Options(
                port=arguments.port,
                drain_seconds=0,
                bundle=str(location),
                store=str(path),
                chat_folder=_chat_folder(),
            )
        )


def _chat_folder() -> Path:
    """A wheel holds a copy of the checkout's."""
    package = Path(__file__).parents[1]
    return package / "chat" if (package / "chat").is_dir() else package.parents[1] / "examples/chat"
