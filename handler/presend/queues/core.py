"""What the SQS function and the RabbitMQ worker share: a message's body in, its result out."""

import json
import time
from collections.abc import Iterator
from contextlib import contextmanager

from presend.api.body import parse_body
from presend.api.check import read_check
from presend.api.checking import Checking
from presend.api.errors import as_api_error
from presend.api.recording import Recorder
from presend.bundle.homes import Home
from presend.bundle.live import LiveBundle
from presend.errors import PresendError
from presend.review.desk import Desk
from presend.telemetry import Outcome, log_failure


class PoisonError(PresendError):
    """The message will never be checked, however often it is delivered."""


class TryLaterError(PresendError):
    """Something that the check needs is down."""


class QueueCore:
    def __init__(self, home: Home, reload_seconds: float, desk: Desk | None) -> None:
        self._outcome = Outcome()
        self.bundles = LiveBundle(home, reload_seconds, self._note_failure)
        self._recorder = Recorder(desk) if desk else None

    @contextmanager
    def batch(self) -> Iterator[Outcome]:
        """Gathers what the results inside it count."""
        began, outcome = time.perf_counter(), self._outcome
        outcome.route, outcome.status = "queue", 200
        try:
            yield outcome
        finally:
            outcome.milliseconds = round((time.perf_counter() - began) * 1000, 2)
            self._outcome = Outcome()

    def result_of(self, body: bytes, delivery_id: str) -> str:
        """Checking a message twice records it once. `delivery_id` is the broker's name for it."""
        try:
            request = read_check({"stage": "sent"} | parse_body(body))
            message_id = request.message_id or delivery_id
            answer = Checking(self.bundles, self._recorder, self._outcome).answer(
                request.message, request.member_id, message_id, is_sent=request.stage == "sent"
            )
        except Exception as error:
            known = as_api_error(error)
            kind = TryLaterError if known.status == 503 else PoisonError
            self._outcome.counts["PoisonMessages"] += kind is PoisonError
            failure = kind(f"{known.code}: {known}")
            log_failure("message not checked", failure)
            raise failure from None
        # Nobody is waiting, so it is better late than unrecorded.
        if "store_error" in answer:
            raise TryLaterError(answer["store_error"])
        return json.dumps({"message_id": message_id, "member_id": request.member_id} | answer)

    def _note_failure(self, error: Exception) -> None:
        self._outcome.note_reload_failure(error)
