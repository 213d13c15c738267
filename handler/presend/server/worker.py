"""Builds one worker's app, and starts its background work."""

import multiprocessing
import random
import signal
import sys
import threading
import time

from presend.api.routes import PUBLIC_ROUTES
from presend.console.routes import CONSOLE_ROUTES
from presend.errors import PresendError
from presend.keys.live import open_keys
from presend.review.service import ReviewService
from presend.review.stores.sqlite import SqliteStore
from presend.review.upkeep import convert, sweep
from presend.runtime.progress import say
from presend.runtime.telemetry import log_failure
from presend.server.chat_page import chat_routes
from presend.server.gateway import Gateway
from presend.server.metrics import Metrics
from presend.server.options import Options
from presend.server.routes import server_routes
from presend.server.threads import Threads
from presend.server.tokens import open_tokens
from presend.service.resources import Resources, open_resources
from presend.web.app import App

_SWEEP_SECONDS = 60
_CONVERTING_SECONDS = 5


def build_gateway(options: Options) -> Gateway:
    resources, keys = open_resources(options.bundle, options.store), open_keys(options.keys)
    if keys:
        keys.prefetch()
    resources.bundles.load()
    # The check gives up Python's lock many times, and by default would wait 5 ms to get it back.
    sys.setswitchinterval(0.001)
    metrics, reviews = Metrics(), resources.reviews
    if reviews:
        threading.Thread(target=_keep_up, args=(resources, reviews), daemon=True).start()
    own = server_routes(keys, metrics) + (
        chat_routes(options.chat_folder) if options.chat_folder else []
    )
    app = App(resources, keys, (*PUBLIC_ROUTES, *CONSOLE_ROUTES, *own))
    has_remote_store = reviews is not None and not isinstance(reviews.store, SqliteStore)
    threads = Threads(has_remote_store=has_remote_store, has_providers=bool(resources.providers))
    return Gateway(app, threads, metrics, open_tokens())


def start_worker(options: Options) -> Gateway:
    """In a process of its own."""
    threading.Thread(target=_stop_with_parent, daemon=True).start()
    try:
        return build_gateway(options)
    except PresendError as error:
        say(f"presend: {error}")
        sys.exit(1)


def _stop_with_parent() -> None:
    """If it is killed, its workers would otherwise keep the port for good."""
    if parent := multiprocessing.parent_process():
        parent.join()
        signal.raise_signal(signal.SIGTERM)


def _keep_up(resources: Resources, reviews: ReviewService) -> None:
    """As the stack's schedule does. It also lets an idle store purge expired text."""
    while True:
        try:
            sweep(reviews)
            while not convert(
                reviews, lambda: resources.bundles.get().live.policy.strikes, _CONVERTING_SECONDS
            ):
                sweep(reviews)
        except Exception as error:  # The next sweep must still happen.
            log_failure("store failed", error)
        time.sleep(_SWEEP_SECONDS * random.uniform(0.8, 1))
