"""What a check reads from and writes to the review store. It answers even if the store fails."""

import math
import time

from presend.errors import ConflictError, StorageError
from presend.policy.rules import Policy
from presend.result import Result
from presend.review.intake import record_flagged, standing_after
from presend.review.service import ReviewService
from presend.runtime.telemetry import Outcome
from presend.service.models import CheckAnswer, CheckRequest, StandingAnswer

# A circuit breaker: after a failure this slow, checks skip the store so that not each one waits.
_SLOW_SECONDS = 0.4
_SKIP_SECONDS = 5.0


class Recorder:
    def __init__(self, reviews: ReviewService) -> None:
        self._reviews = reviews
        self._skipped_until = -math.inf

    def record(
        self, request: CheckRequest, result: Result, policy: Policy, outcome: Outcome
    ) -> CheckAnswer:
        reviews, member_id, answer = self._reviews, request.member_id, CheckAnswer.of(result)
        is_kept = request.stage == "sent" and result.verdict != "appropriate"
        if not (is_kept or member_id):
            return answer
        began = time.monotonic()
        try:
            if began < self._skipped_until:
                raise StorageError("the review store failed a moment ago")
            case = None
            if is_kept:
                case = record_flagged(reviews, result, policy, member_id, request.message_id)
                answer.case_id = case.id
            if member_id:
                if case:
                    standing = standing_after(reviews, case, member_id, policy.strikes)
                else:
                    standing = reviews.ledger.standing(member_id)
                answer.member = StandingAnswer(**standing.to_dict(reviews.now()))
        except Exception as error:
            if not isinstance(error, ConflictError) and time.monotonic() - began > _SLOW_SECONDS:
                self._skipped_until = time.monotonic() + _SKIP_SECONDS
            outcome.note_store_failure(error)
            lost = (
                "the member's standing was not updated"
                if answer.case_id
                else "nothing was recorded"
            )
            answer.store_error = f"the review store is unavailable, so {lost}"
            if member_id:
                answer.member = StandingAnswer(status="unknown", restriction=None)
        return answer
