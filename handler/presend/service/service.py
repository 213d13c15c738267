"""The one service that the routes, the queues and the console call."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from presend.bundle.live import LoadedBundles
from presend.bundle.loaded import Bundle
from presend.errors import MessageTooLongError, RequestError, UnknownPolicyError
from presend.moderator import Moderator, judge
from presend.policy.actions import Verdict, action_for_member
from presend.reader import Reader
from presend.result import VERDICT_NAMES, Result
from presend.review.cases import Case
from presend.review.contexts import Conversation
from presend.review.intake import record_flagged
from presend.review.service import ReviewService
from presend.runtime.telemetry import Outcome, log_failure
from presend.service.consulting import Consulted, consult
from presend.service.models import CheckAnswer, CheckRequest, InConversation
from presend.service.recording import UNSEEN_ACTIVITY
from presend.service.resources import Resources
from presend.signals.activity import Activity
from presend.signals.context import Turn
from presend.signals.outside import Outside
from presend.text.message import validate_message


class Scored(NamedTuple):
    result: Result
    # The store failed, so the rules saw none of the member's activity.
    missed_activity: bool
    consulted: Consulted


class _Inputs(NamedTuple):
    """The arguments of `judge`."""

    reader: Reader
    message: str
    context: tuple[Turn, ...]
    activity: Activity | None
    outside: Outside


class Service:
    """Make one for each request. It counts what it does in that request's `outcome`."""

    def __init__(self, resources: Resources, outcome: Outcome) -> None:
        self.resources, self.outcome = resources, outcome
        self.uses_store = False
        self._readers: dict[tuple[Bundle, str | None], Reader] = {}
        self._consultations: dict[tuple[str | None, ...], Callable[[], Consulted]] = {}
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
        by_reader: dict[Reader, list[str]] = {}
        for request in requests:
            with suppress(MessageTooLongError, UnknownPolicyError):
                message = validate_message(request.message)
                by_reader.setdefault(self._reader(request), []).append(message)
        for reader, messages in by_reader.items():
            # After a crash each is checked alone, so that only the one at fault fails.
            with suppress(Exception):
                reader.read_together(messages)

    def consult_together(self, requests: Iterable[CheckRequest]) -> None:
        """Start many messages' calls to the providers, so that a batch waits only once."""
        for request in requests if self.resources.providers else ():
            with suppress(MessageTooLongError, UnknownPolicyError):
                self._reader(request)
                self._consultation(request)

    def check(self, request: CheckRequest) -> CheckAnswer:
        """Check a message, record it if it was sent and flagged, and add its sender's standing."""
        is_sent = request.stage == "sent"
        counts = is_sent and bool(request.recipient_id)
        given, missed_activity, consulted = self._inputs(request, counts, consults=True)
        result = self._counted(request, given, consulted, judge(*given))
        answer = CheckAnswer.of(result)
        answer.note(consulted.outside.country, consulted.error)
        if consulted.vendor:
            answer.vendor = consulted.vendor
        if missed_activity:
            answer.store_error = UNSEEN_ACTIVITY

        def open_case(reviews: ReviewService, on_stored: Callable[[Case], None]) -> None:
            conversation = Conversation(request.turns, request.recipient_id, request.policy)
            policy, ids = given.reader.policy, (request.member_id, request.message_id)
            record_flagged(reviews, result, policy, *ids, conversation, on_stored)

        if recorder := self.resources.recorder:
            is_kept = is_sent and result.handling.case != "none"
            recorder.record(answer, request.member_id, open_case if is_kept else None, self.outcome)
        if is_sent:
            answer.recorded = bool(answer.case_id)
        answer.action = action_for_member(result.action, is_restricted=answer.is_restricted)
        return answer

    def score(
        self, request: CheckRequest, *, counts: bool = False, consults: bool = False
    ) -> Scored:
        """Check a message without opening a case. If it `counts`, it is the member's activity."""
        given, missed_activity, consulted = self._inputs(request, counts, consults=consults)
        result = self._counted(request, given, consulted, judge(*given))
        return Scored(result, missed_activity, consulted)

    def classify(self, message: str, member_id: str | None) -> tuple[Verdict, str | None]:
        moderator = Moderator(self.loaded.answering(member_id))
        verdict, flag_word = moderator.classify(message)
        self._count(moderator.version, verdict, lambda other: Moderator(other).classify(message)[0])
        return verdict, flag_word

    def inspect(self, message: str, conversation: InConversation | None = None) -> Result:
        """The live bundle's result, which is not counted in the metrics."""
        given = conversation or InConversation()
        return judge(Reader(self.bundle, given.policy), validate_message(message), given.turns)

    def reviews(self) -> ReviewService:
        if self.resources.reviews is None:
            how = "set PRESEND_STORE, or deploy with Recording=true"
            raise RequestError("recording_off", f"recording is off, so nothing is kept: {how}")
        self.uses_store = True
        return self.resources.reviews

    def _reader(self, request: CheckRequest) -> Reader:
        key = self.loaded.answering(request.member_id), request.policy
        if key not in self._readers:
            self._readers[key] = Reader(*key)
        return self._readers[key]

    def _inputs(
        self, request: CheckRequest, counts: bool, *, consults: bool
    ) -> tuple[_Inputs, bool, Consulted]:
        reader, message = self._reader(request), validate_message(request.message)
        wait = self._consultation(request) if consults else Consulted
        activity, missed_activity = self._activity(request, counts)
        # Our own models run while the providers work.
        reader.read(message)
        consulted = wait()
        given = _Inputs(reader, message, request.turns, activity, consulted.outside)
        return given, missed_activity, consulted

    def _activity(self, request: CheckRequest, counts: bool) -> tuple[Activity | None, bool]:
        """The member's activity, and whether a failure of the store hid it."""
        if not (counts and request.member_id and (recorder := self.resources.recorder)):
            return None, False
        activity = recorder.activity(request, request.member_id, self.outcome)
        return activity, activity is None

    def _consultation(self, request: CheckRequest) -> Callable[[], Consulted]:
        key = validate_message(request.message), request.member_id, request.sender_ip
        if key not in self._consultations:
            self._consultations[key] = cache(consult(self.resources.providers, *key, self.outcome))
        return self._consultations[key]

    def _counted(
        self, request: CheckRequest, given: _Inputs, consulted: Consulted, result: Result
    ) -> Result:
        """Counts the result, and notes in it whether only the vendor flagged the message."""

        def verdict_of(shadow: Bundle) -> Verdict:
            return judge(*given._replace(reader=Reader(shadow, request.policy))).verdict

        self._count(result.bundle, result.verdict, verdict_of)
        own, outside = result, given.outside
        if outside.is_spam is not None:
            own = judge(*given._replace(outside=outside._replace(is_spam=None)))
        consulted.count_against(own.verdict, self.outcome)
        if outside.is_spam and own.handling.case == "none":
            return replace(result, handling=replace(result.handling, is_flagged_by_vendor=True))
        return result

    def _count(
        self, version: str, verdict: Verdict, verdict_of: Callable[[Bundle], Verdict]
    ) -> None:
        self.outcome.bundle = version
        self.outcome.counts_by_bundle[version][VERDICT_NAMES[verdict].replace(" ", "")] += 1
        if (shadow := self.loaded.shadow) is None:
            return
        counts = self.outcome.counts_by_bundle[shadow.manifest.version]
        try:
            other = verdict_of(shadow)
        except Exception as error:  # A shadow must never fail the request.
            log_failure("shadow failed", error)
            counts["ShadowFailures"] += 1
            return
        counts["ShadowChecks"] += 1
        counts["ShadowDisagreements"] += other != verdict
        counts["ShadowNewlyFlagged"] += verdict == "appropriate" != other
