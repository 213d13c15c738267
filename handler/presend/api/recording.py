"""What a check does with the review store. It answers even when the store doesn't."""

import math
import time
from typing import Any

from presend.errors import ConflictError, StorageError
from presend.policy.rules import Policy
from presend.result import Result
from presend.review.desk import Desk
from presend.review.intake import record_flagged, standing_after
from presend.telemetry import Outcome, log_failure

# After a failure this slow, checks leave the store alone for a while, so that not each one waits.
_SLOW_SECONDS = 0.4
_REST_SECONDS = 5.0


class Recorder:
    def __init__(self, desk: Desk) -> None:
        self.desk = desk
        self._resting_until = -math.inf

    def note(
        self,
        result: Result,
        policy: Policy,
        member_id: str | None,
        message_id: str | None,
        is_sent: bool,
        outcome: Outcome,
    ) -> dict[str, Any]:
        """The keys to add to the answer."""
        is_kept = is_sent and result.verdict != "appropriate"
        extra: dict[str, Any] = {"recorded": False} if is_sent else {}
        if not (is_kept or member_id):
            return extra
        began = time.monotonic()
        try:
            if began < self._resting_until:
                raise StorageError("the review store failed a moment ago")
            case = None
            if is_kept:
                case = record_flagged(self.desk, result, policy, member_id, message_id)
                extra |= {"recorded": True, "case_id": case.id}
            if member_id:
                if case:
                    standing = standing_after(self.desk, case, member_id, policy.strikes)
                else:
                    standing = self.desk.ledger.standing(member_id)
                extra["member"] = standing.to_dict(self.desk.now())
                if extra["member"]["restriction"]:
                    extra["action"] = "block"
        except Exception as error:
            if not isinstance(error, ConflictError) and time.monotonic() - began > _SLOW_SECONDS:
                self._resting_until = time.monotonic() + _REST_SECONDS
            log_failure("store failed", error)
            outcome.counts["StoreFailures"] += 1
            lost = (
                "the member's standing was not updated"
                if extra.get("recorded")
                else "nothing was recorded"
            )
            extra["store_error"] = f"the review store is unavailable, so {lost}"
            if member_id:
                extra["member"] = {"status": "unknown", "restriction": None}
        return extra
