"""Starts uvicorn, with one worker or several, once all that they need is known to open."""

import os
import signal
import socket
import sys
import tempfile
from contextlib import suppress
from functools import partial

import uvicorn
from uvicorn.supervisors import Multiprocess

from presend.errors import SettingsError
from presend.review.service import open_reviews
from presend.runtime.progress import say
from presend.server.connections import Protocol
from presend.server.options import Options
from presend.server.tokens import open_tokens
from presend.server.worker import build_gateway, start_worker

_MOST_WORKERS = 256
# Longer than a load balancer's usual minute, so that it closes an idle connection before we do.
_KEEP_ALIVE_SECONDS = 75
# A connection stays with one worker, so now and then it is dealt again.
_CONNECTION_SECONDS = 120
_FINISH_SECONDS = 20
_START_SECONDS = 300


def serve(options: Options) -> None:
    _check(options)
    _allow_many_connections()
    # uvicorn raises the signal again once it has drained, and that is no failure.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    with _bind(options) as listener:
        if options.workers == 1:
            gateway = build_gateway(options)
            listener.listen()
            _announce(listener, has_chat=bool(options.chat_folder))
            uvicorn.Server(_config(options, lambda: gateway)).run([listener])
            return
        with tempfile.TemporaryDirectory(prefix="presend-metrics-") as folder:
            os.environ["PROMETHEUS_MULTIPROC_DIR"] = folder
            _Workers(_config(options, partial(start_worker, options)), [listener]).run()


class _Workers(Multiprocess):
    def init_processes(self) -> None:
        super().init_processes()
        if not all(each.wait_until_ready(_START_SECONDS) for each in self.processes):
            self.terminate_all()
            self.join_all()
            raise SettingsError("a worker could not start")
        _announce(self.sockets[0])

    def terminate_all(self) -> None:
        super().terminate_all()
        # Left open here, it would take connections that no worker will answer.
        self.sockets[0].close()


def _check(options: Options) -> None:
    if not 0 <= options.port <= 65535:
        raise SettingsError(f"the port {options.port} is not between 0 and 65535")
    if not 1 <= options.workers <= _MOST_WORKERS:
        raise SettingsError(f"--workers must be from 1 to {_MOST_WORKERS}")
    if options.workers > 1 and sys.platform == "win32":
        raise SettingsError("Windows takes only one worker")
    if not 0 <= options.drain_seconds <= 600:
        raise SettingsError("--drain must be from 0 to 600 seconds")
    open_tokens()
    # Only here: a worker that is replaced during an outage must still start.
    if reviews := open_reviews(options.store, fail_fast=True):
        try:
            reviews.probe()
        finally:
            reviews.store.close()


def _config(options: Options, factory: object) -> uvicorn.Config:
    assert callable(factory)
    return uvicorn.Config(
        factory,
        factory=True,
        workers=options.workers,
        http=Protocol,
        ws="none",
        lifespan="off",
        # Its lines hold the path and the query, which hold members and keys.
        access_log=False,
        log_level="error",
        server_header=False,
        proxy_headers=False,
        timeout_keep_alive=_KEEP_ALIVE_SECONDS,
        limit_connection_max_age=_CONNECTION_SECONDS,
        timeout_lame_duck=options.drain_seconds,
        timeout_graceful_shutdown=_FINISH_SECONDS,
        timeout_worker_healthcheck=30,
    )


def _bind(options: Options) -> socket.socket:
    try:
        family, kind, protocol, _, address = socket.getaddrinfo(
            options.host, options.port, type=socket.SOCK_STREAM, proto=socket.IPPROTO_TCP
        )[0]
        listener = socket.socket(family, kind, protocol)
        # On Windows this would let us take a port that is in use.
        if sys.platform != "win32":
            listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        listener.bind(address)
    except (OSError, ValueError) as error:
        raise SettingsError(f"can't listen on {options.host}:{options.port}: {error}") from None
    return listener


def _announce(listener: socket.socket, *, has_chat: bool = False) -> None:
    host, port = listener.getsockname()[:2]
    url = f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"
    say(f"Serving on {url} (Ctrl-C stops it). The moderators' console is at {url}/console")
    if has_chat:
        say(f"A chat page to try is at {url}/chat")


def _allow_many_connections() -> None:
    """Each takes a file descriptor, and the usual soft limit is 1,024."""
    if sys.platform != "win32":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        most = 65_536 if hard == resource.RLIM_INFINITY else min(hard, 65_536)
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, most), hard))
