"""Check messages from a RabbitMQ queue, and put each result in another."""

import os
import signal
from argparse import ArgumentParser, Namespace

from presend.errors import SettingsError
from presend_cli.options import add_bundle, add_store


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--url", metavar="amqp://...", help="default: PRESEND_AMQP_URL, or else amqp://127.0.0.1"
    )
    parser.add_argument("--queue", metavar="NAME", default="presend", help="default: presend")
    parser.add_argument("--results", metavar="NAME", help="default: the queue's name and .results")
    parser.add_argument("--dead", metavar="NAME", help="default: the queue's name and .dead")
    add_store(parser, "record flagged messages there")
    add_bundle(parser)


def run(arguments: Namespace) -> None:
    from presend.queues.rabbitmq import Queues, Worker
    from presend.service.resources import open_resources

    name = arguments.queue
    queues = Queues(name, arguments.results or f"{name}.results", arguments.dead or f"{name}.dead")
    if len(set(vars(queues).values()) - {""}) < 3:
        raise SettingsError("--queue, --results and --dead must name three different queues")
    resources = open_resources(arguments.bundle, arguments.store)
    url = arguments.url or os.environ.get("PRESEND_AMQP_URL") or "amqp://127.0.0.1"
    worker = Worker(resources, url, queues)
    resources.bundles.load()

    def stop(number: int, _: object) -> None:
        worker.stopping.set()
        # A broker that is short of memory can block the worker, so a second signal ends it at once.
        signal.signal(number, signal.SIG_DFL)

    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, stop)
    worker.run()
