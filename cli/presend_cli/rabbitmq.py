"""Takes messages from RabbitMQ, and acknowledges each only once the broker holds its result."""

import logging
import threading
from dataclasses import dataclass
from typing import Any

import pika
from pika import exceptions

from presend.errors import SettingsError, StorageError
from presend.queues.core import PoisonError, QueueCore, TryLaterError
from presend.telemetry import log_failure, log_outcome
from presend_training.progress import say

_PREFETCH = 20
_PAUSE_SECONDS = 2.0
_NOT_FOUND = 404


@dataclass(frozen=True)
class Queues:
    messages: str
    results: str
    dead: str


class Worker:
    def __init__(self, core: QueueCore, url: str, queues: Queues) -> None:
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
        self._core, self._queues = core, queues
        self.stopping = threading.Event()

    def run(self) -> None:
        """Until `stopping` is set. Only the first connection has to succeed."""
        has_connected = False
        while not self.stopping.is_set():
            try:
                with pika.BlockingConnection(self._broker) as connection:
                    channel = self._open(connection)
                    has_connected = True
                    say(f"Checking messages from {self._queues.messages} (Ctrl-C stops it)")
                    self._consume(channel)
            except (exceptions.AMQPError, OSError) as error:
                where = f"{self._broker.host}:{self._broker.port}"
                failure = StorageError(f"can't use RabbitMQ at {where}: {type(error).__name__}")
                if not has_connected:
                    raise failure from None
                log_failure("connection lost", failure)
                self.stopping.wait(_PAUSE_SECONDS)

    def _open(self, connection: Any) -> Any:
        for name in vars(self._queues).values():
            # A queue that exists keeps whatever type and limits its owner gave it.
            try:
                with connection.channel() as probe:
                    probe.queue_declare(name, passive=True)
            except exceptions.ChannelClosedByBroker as refusal:
                if refusal.reply_code != _NOT_FOUND:
                    raise
                with connection.channel() as maker:
                    maker.queue_declare(name, durable=True)
        channel = connection.channel()
        channel.confirm_delivery()
        channel.basic_qos(prefetch_count=_PREFETCH)
        return channel

    def _consume(self, channel: Any) -> None:
        for delivery, properties, body in channel.consume(
            self._queues.messages, inactivity_timeout=0.5
        ):
            if delivery is not None:
                try:
                    self._handle(channel, properties, body)
                    channel.basic_ack(delivery.delivery_tag)
                except TryLaterError:
                    channel.basic_nack(delivery.delivery_tag, requeue=True)
                    channel.connection.sleep(_PAUSE_SECONDS)
            if self.stopping.is_set():
                return

    def _handle(self, channel: Any, received: Any, body: bytes) -> None:
        sent = pika.BasicProperties(
            content_type="application/json",
            delivery_mode=pika.DeliveryMode.Persistent,
            correlation_id=received.correlation_id,
            message_id=received.message_id,
        )
        delivery_id = received.message_id if isinstance(received.message_id, str) else None
        with self._core.batch() as outcome:
            try:
                queue, body = self._queues.results, self._core.result_of(body, delivery_id).encode()
            except PoisonError as error:
                queue, sent.content_type = self._queues.dead, received.content_type
                sent.headers = (received.headers or {}) | {"x-presend-error": str(error)}
        log_outcome(outcome)
        # This waits for the broker's confirmation, and raises if no queue took the message.
        channel.basic_publish("", queue, body, sent, mandatory=True)
