"""What a check reads from and writes to the review store. It answers even if the store fails."""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from presend.errors import ConflictError, StorageError
from presend.review.cases import Case
from presend.review.service import ReviewService
from presend.runtime.telemetry import Outcome
from presend.service.models import CheckRequest, Recorded, StandingAnswer
from presend.signals.activity import Activity

_UNAVAILABLE = "the review store is unavailable, so"
UNSEEN_ACTIVITY = f"{_UNAVAILABLE} the member's activity was not seen"

# A circuit breaker: after a failure this slow, checks skip the store so that not each one waits.
_SLOW_SECONDS = 0.4
_SKIP_SECONDS = 5.0

# It calls its second argument as soon as the case is stored.
OpenCase = Callable[[ReviewService, Callable[[Case], None]], object]


class Recorder:
    def __init__(self, reviews: ReviewService) -> None:
        self._reviews = reviews
        self._skipped_until = -math.inf

    def activity(self, request: CheckRequest, member_id: str, outcome: Outcome) -> Activity | None:
        """Counts the message. None if the store failed."""
        has_replied = any(turn.speaker == "recipient" for turn in request.turns)
        ids = request.recipient_id, request.message_id
        is_first = bool(request.recipient_id) and not has_replied
        try:
            with self._breaker():
                log = self._reviews.activity
                return log.record(member_id, request.message, *ids, is_first_contact=is_first)
        except Exception as error:
            outcome.note_store_failure(error)
            return None

    def record(
        self, answer: Recorded, member_id: str | None, open_case: OpenCase | None, outcome: Outcome
    ) -> None:
        """Adds the case and the member's standing to the answer."""
        reviews, missed_activity = self._reviews, bool(answer.store_error)
        if not (open_case or member_id):
            return

        def note(case: Case) -> None:
            answer.case_id = case.id

        try:
            with self._breaker():
                if open_case:
                    open_case(reviews, note)
                if member_id:
                    standing = reviews.ledger.standing(member_id)
                    answer.member = StandingAnswer(**standing.to_dict(reviews.now()))
        except Exception as error:
            outcome.note_store_failure(error)
            lost = (
                "the member's standing was not updated"
                if answer.case_id
                else "nothing was recorded"
            )
            opening = f"{UNSEEN_ACTIVITY}, and" if missed_activity else _UNAVAILABLE
            answer.store_error = f"{opening} {lost}"
            if member_id:
                answer.member = StandingAnswer(status="unknown", restriction=None)

    @contextmanager
    def _breaker(self) -> Iterator[None]:
        began = time.monotonic()
        if began < self._skipped_until:
            raise StorageError("the review store failed a moment ago")
        try:
            yield
        except Exception as error:
            if not isinstance(error, ConflictError) and time.monotonic() - began > _SLOW_SECONDS:
                self._skipped_until = time.monotonic() + _SKIP_SECONDS
            raise
