"""The one service that the routes, the queues and the console call."""

from collections.abc import Iterable
from contextlib import suppress

from presend.bundle.live import LoadedBundles
from presend.bundle.loaded import Bundle
from presend.errors import MessageTooLongError, RequestError
from presend.moderator import Moderator
from presend.policy.rules import Verdict, action_for_member
from presend.result import VERDICT_NAMES, Result
from presend.review.service import ReviewService
from presend.runtime.telemetry import Outcome, log_failure
from presend.service.models import CheckAnswer, CheckRequest
from presend.service.resources import Resources
from presend.text.message import validate_message


class Service:
    """Make one for each request. It counts what it does in that request's `outcome`."""

    def __init__(self, resources: Resources, outcome: Outcome) -> None:
        self.resources, self.outcome = resources, outcome
        self.uses_store = False
        self._scored: dict[tuple[Bundle, str], Result] = {}
        self._loaded: LoadedBundles | None = None

    @property
    def loaded(self) -> LoadedBundles:
        """The same for the whole request, even if a reload finishes meanwhile."""
        if self._loaded is None:
            self._loaded = self.resources.bundles.get(self.outcome.note_reload_failure)
            self.outcome.bundle = self._loaded.live.manifest.version
        return self._loaded

    @property
    def bundle(self) -> Bundle:
        return self.loaded.live

    def score_together(self, requests: Iterable[CheckRequest]) -> None:
        """Run the models on many messages at once, for the calls to `check` or `score` to come."""
        by_bundle: dict[Bundle, list[str]] = {}
        for request in requests:
            messages = by_bundle.setdefault(self.loaded.answering(request.member_id), [])
            with suppress(MessageTooLongError):
                messages.append(validate_message(request.message))
        for bundle, messages in by_bundle.items():
            # After a crash each is checked alone, so that only the one at fault fails.
            with suppress(Exception):
                results = Moderator(bundle).check_many(dict.fromkeys(messages))
                self._scored |= {(bundle, result.message): result for result in results}

    def check(self, request: CheckRequest) -> CheckAnswer:
        """Check a message, record it if it was sent and flagged, and add its sender's standing."""
        bundle = self.loaded.answering(request.member_id)
        scored = self._scored.get((bundle, request.message))
        result = scored or Moderator(bundle).check(request.message)
        self._count(result.bundle, result.verdict, request.message)
        if recorder := self.resources.recorder:
            answer = recorder.record(request, result, bundle.policy, self.outcome)
        else:
            answer = CheckAnswer.of(result)
        if request.stage == "sent":
            answer.recorded = bool(answer.case_id)
        is_restricted = bool(answer.member and answer.member.restriction)
        answer.action = action_for_member(result.action, is_restricted=is_restricted)
        return answer

    def score(self, message: str, member_id: str | None = None) -> Result:
        """Check a message without the review store."""
        bundle = self.loaded.answering(member_id)
        result = self._scored.get((bundle, message)) or Moderator(bundle).check(message)
        self._count(result.bundle, result.verdict, message)
        return result

    def classify(self, message: str, member_id: str | None) -> tuple[Verdict, str | None]:
        moderator = Moderator(self.loaded.answering(member_id))
        verdict, flag_word = moderator.classify(message)
        self._count(moderator.version, verdict, message)
        return verdict, flag_word

    def inspect(self, message: str) -> Result:
        """The live bundle's result, which is not counted in the metrics."""
        return Moderator(self.bundle).check(message)

    def reviews(self) -> ReviewService:
        if self.resources.reviews is None:
            how = "set PRESEND_STORE, or deploy with Recording=true"
            raise RequestError("recording_off", f"recording is off, so nothing is kept: {how}")
        self.uses_store = True
        return self.resources.reviews

    def _count(self, version: str, verdict: Verdict, message: str) -> None:
        self.outcome.bundle = version
        self.outcome.counts_by_bundle[version][VERDICT_NAMES[verdict].replace(" ", "")] += 1
        if (shadow := self.loaded.shadow) is None:
            return
        counts = self.outcome.counts_by_bundle[shadow.manifest.version]
        try:
            other, _ = Moderator(shadow).classify(message)
        except Exception as error:  # A shadow must never fail the request.
            log_failure("shadow failed", error)
            counts["ShadowFailures"] += 1
            return
        counts["ShadowChecks"] += 1
        counts["ShadowDisagreements"] += other != verdict
        counts["ShadowNewlyFlagged"] += verdict == "appropriate" != other
