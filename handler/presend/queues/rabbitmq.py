"""Takes messages from RabbitMQ, and acknowledges each only once the broker holds its result."""

import copy
import logging
import threading
import time
import uuid
from dataclasses import dataclass
from itertools import islice
from typing import Any

import pika
from pika import exceptions

from presend.errors import SettingsError, StorageError
from presend.queues.processor import PoisonError, TryLaterError, process, score_together
from presend.runtime.progress import say
from presend.runtime.telemetry import Outcome, log_failure, log_outcome
from presend.service.resources import Resources
from presend.service.service import Service

_PREFETCH = 20
_PAUSE_SECONDS = 2.0
# The broker closes a channel that holds a message too long, which can count as a failed delivery.
_HOLD_SECONDS = 15
_NOT_FOUND = 404
_MOST_HEADER_CHARACTERS = 16_000
_BROKERS_HEADERS = "CC", "BCC", "x-delivery-count"


@dataclass(frozen=True)
class Queues:
    messages: str
    results: str
    dead: str


class Worker:
    def __init__(self, resources: Resources, url: str, queues: Queues) -> None:
        # pika logs bodies that the broker returns, and those are people's messages.
        logging.getLogger("pika").setLevel(logging.CRITICAL)
        try:
            if not url.startswith(("amqp://", "amqps://")):
                raise ValueError
            self._broker = pika.URLParameters(url)
        except (ValueError, TypeError):
            raise SettingsError(
                "the URL is not of the form amqp://USER:PASSWORD@HOST/VHOST"
            ) from None
        self._resources, self._queues = resources, queues
        self.stopping = threading.Event()

    def run(self) -> None:
        """Until `stopping` is set. Only the first connection has to succeed."""
        has_connected = False
        while not self.stopping.is_set():
            try:
                self._declare_queues()
                with pika.BlockingConnection(self._broker) as connection:
                    has_connected = True
                    say(f"Checking messages from {self._queues.messages} (Ctrl-C stops it)")
                    self._consume(connection.channel())
            except (exceptions.AMQPError, OSError) as error:
                where = f"{self._broker.host}:{self._broker.port}"
                failure = StorageError(f"can't use RabbitMQ at {where}: {type(error).__name__}")
                if not has_connected:
                    raise failure from None
                log_failure("connection lost", failure)
                self.stopping.wait(_PAUSE_SECONDS)

    def _declare_queues(self) -> None:
        """On a connection of its own, since pika raises a failed probe's error a second time."""
        with pika.BlockingConnection(self._broker) as connection:
            for name in vars(self._queues).values():
                # A queue that exists keeps whatever type and limits its owner gave it.
                try:
                    connection.channel().queue_declare(name, passive=True)
                except exceptions.ChannelClosedByBroker as refusal:
                    if refusal.reply_code != _NOT_FOUND:
                        raise
                    connection.channel().queue_declare(name, durable=True)

    def _consume(self, channel: Any) -> None:
        channel.confirm_delivery()
        channel.basic_qos(prefetch_count=_PREFETCH)
        deliveries = channel.consume(self._queues.messages, inactivity_timeout=0.5)
        for first in deliveries:
            if first[0] is not None:
                self._handle_batch(
                    channel, [first, *islice(deliveries, channel.get_waiting_message_count())]
                )
            if self.stopping.is_set():
                return

    def _handle_batch(self, channel: Any, batch: list[Any]) -> None:
        service = Service(self._resources, Outcome(route="queue"))
        score_together((body for *_, body in batch), service)
        deadline = time.monotonic() + _HOLD_SECONDS
        for delivery, properties, body in batch:
            if self._handle_with_retries(channel, properties, body, service, deadline):
                channel.basic_ack(delivery.delivery_tag)
        service.outcome.finish(200)
        log_outcome(service.outcome)

    def _handle_with_retries(
        self, channel: Any, received: Any, body: bytes, service: Service, deadline: float
    ) -> bool:
        """Never hands a message back, since a quorum queue drops one that comes back too often."""
        name = received.message_id
        delivery_id = name if name and isinstance(name, str) else uuid.uuid4().hex
        while not self.stopping.is_set():
            try:
                self._handle(channel, received, body, delivery_id, service)
            except TryLaterError:
                pass
            except (exceptions.NackError, exceptions.UnroutableError):
                log_failure("result not sent", StorageError("its queue is full or has gone"))
                self._declare_queues()
            else:
                return True
            if time.monotonic() > deadline and self._publish_again(
                channel, received, body, delivery_id
            ):
                return True
            channel.connection.sleep(_PAUSE_SECONDS)
        return False

    def _publish_again(self, channel: Any, received: Any, body: bytes, delivery_id: str) -> bool:
        """A copy at the back of the queue, which has not been delivered yet."""
        properties = _as_copy(received)
        # Part of it may be recorded already, under this id.
        properties.message_id = delivery_id
        try:
            channel.basic_publish("", self._queues.messages, body, properties, mandatory=True)
        except (exceptions.NackError, exceptions.UnroutableError):
            return False
        return True

    def _handle(
        self, channel: Any, received: Any, body: bytes, delivery_id: str, service: Service
    ) -> None:
        sent = pika.BasicProperties(
            content_type="application/json",
            correlation_id=received.correlation_id,
            message_id=received.message_id,
        )
        queue = self._queues.results
        try:
            body = process(body, delivery_id, service).encode()
        except PoisonError as error:
            queue, sent = self._queues.dead, _as_dead_letter(received, str(error))
        sent.delivery_mode = pika.DeliveryMode.Persistent.value
        # This waits for the broker's confirmation, and raises if no queue took the message.
        channel.basic_publish("", queue, body, sent, mandatory=True)


def _as_copy(received: Any) -> Any:
    """Its own properties, less those that would route it elsewhere or get it refused."""
    properties = copy.copy(received)
    headers = {k: v for k, v in (received.headers or {}).items() if k not in _BROKERS_HEADERS}
    properties.headers = headers if len(repr(headers)) < _MOST_HEADER_CHARACTERS else {}
    properties.user_id = None
    return properties


def _as_dead_letter(received: Any, cause: str) -> Any:
    properties = _as_copy(received)
    properties.headers["x-presend-error"], properties.expiration = cause, None
    return properties
