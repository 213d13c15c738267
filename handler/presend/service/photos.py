"""One check of a photo, with its recording and counts."""

import base64
import hashlib
import re
from collections.abc import Callable
from typing import TYPE_CHECKING, Literal

from pydantic import BaseModel, Field

from presend.errors import ProviderError, RequestError
from presend.policy.actions import Action, Verdict, action_for_member
from presend.policy.decision import Decision, Notice
from presend.policy.photos import decide_photo, photo_actions
from presend.policy.settings import Policy
from presend.result import FoundSignal
from presend.review.cases import Case, Finding, Photo
from presend.review.photos import record_photo
from presend.review.service import ReviewService
from presend.service.consulting import consult
from presend.service.failures import invalid
from presend.service.models import Address, Consultation, Id, Recorded, Source
from presend.service.service import Service
from presend.signals.outside import Outside

if TYPE_CHECKING:
    from presend.images.interface import Scores
    from presend.images.scanner import Scanner

_DATA_URL = re.compile(r"data:[^,]{0,200};base64,", re.IGNORECASE)
_MOST_ADDRESS_CHARACTERS = 4_096


class PhotoRequest(BaseModel):
    url: str | None = Field(default=None, description="At a listed origin, or a data: URL.")
    base64: str | None = Field(default=None, description="The file, in place of `url`.")
    member_id: Id | None = None
    recipient_id: Id | None = None
    message_id: Id | None = None
    stage: Literal["draft", "sent"] = "draft"
    policy: str | None = None
    sender_ip: Address | None = None


class PhotoVerdict(BaseModel):
    verdict: Verdict
    action: Action
    categories: dict[str, float] = Field(description="Only those that the provider can see.")
    sources: list[Source]
    signals: list[FoundSignal]
    rules: list[str]
    notices: list[Notice]
    bundle: str


class PhotoAnswer(Recorded, Consultation, PhotoVerdict):
    pass


def scanner_of(service: Service) -> "Scanner":
    if service.resources.scanner is None:
        how = "set PRESEND_IMAGE_PROVIDER, or deploy with an ImageProvider"
        raise RequestError("images_off", f"no image provider is set, so no photo is checked: {how}")
    return service.resources.scanner


def check_photo(
    service: Service, request: PhotoRequest, *, blocks_restricted: bool = True
) -> PhotoAnswer:
    """Check a photo, record it if it was sent and flagged, and add its sender's standing."""
    scanner, outcome, member_id = scanner_of(service), service.outcome, request.member_id
    bundle = service.loaded.answering(member_id)
    policy = bundle.policies.named(request.policy)
    wait = consult(service.resources.providers, "", member_id, request.sender_ip, outcome)
    data, address = _load(scanner, request)
    try:
        scores = scanner.scan(data)
    except ProviderError as error:
        outcome.note_provider_failure(error)
        raise
    consulted, provider = wait(), scanner.provider.name
    decision = decide_photo(policy, scores.categories, consulted.outside)
    outcome.counts.update(Photos=1, FlaggedPhotos=int(decision.verdict != "appropriate"))
    answer = answer_of(decision, provider, scores, bundle.manifest.version, consulted.outside)
    answer.note(consulted.outside.country, consulted.error)

    def open_case(reviews: ReviewService, on_stored: Callable[[Case], None]) -> None:
        digest = hashlib.sha256(data).hexdigest()
        photo = Photo(
            provider=provider, scores=scores.categories, labels=scores.labels, sha256=digest
        )
        finding = _finding(answer, decision, policy, request.policy, photo)
        ids = member_id, request.message_id
        record_photo(reviews, finding, address, policy.strikes, *ids, on_stored)

    if recorder := service.resources.recorder:
        is_kept = request.stage == "sent" and decision.handling.case != "none"
        recorder.record(answer, member_id, open_case if is_kept else None, outcome)
    if request.stage == "sent":
        answer.recorded = bool(answer.case_id)
    is_restricted = blocks_restricted and answer.is_restricted
    answer.action = action_for_member(answer.action, is_restricted=is_restricted)
    return answer


def answer_of(
    decision: Decision, provider: str, scores: "Scores", bundle: str, outside: Outside
) -> PhotoAnswer:
    sources = [Source(name=provider, reasons=list(scores.labels))]
    sources += [Source(name="rules", reasons=list(decision.rules))] if decision.rules else []
    return PhotoAnswer(
        verdict=decision.verdict,
        action=decision.action,
        categories=scores.categories,
        sources=sources,
        signals=[
            FoundSignal.model_validate(each, from_attributes=True) for each in outside.signals
        ],
        rules=list(decision.rules),
        notices=list(decision.notices),
        bundle=bundle,
    )


def _load(scanner: "Scanner", request: PhotoRequest) -> tuple[bytes, str | None]:
    """The file, and its address if it has one."""
    if (request.url is None) == (request.base64 is None):
        raise invalid('send either "url" or "base64"')
    if request.url is not None and not _DATA_URL.match(request.url):
        if len(request.url) > _MOST_ADDRESS_CHARACTERS:
            raise invalid(f"the photo's address is over {_MOST_ADDRESS_CHARACTERS:,} characters")
        return scanner.fetch(request.url), request.url
    encoded = request.url or request.base64 or ""
    if prefix := _DATA_URL.match(encoded):
        encoded = encoded[prefix.end() :]
    # Android's encoder breaks its lines, and others use the URL-safe letters or no padding.
    compact = "".join(encoded.split()).rstrip("=")
    try:
        return base64.b64decode(compact + "=" * (-len(compact) % 4), "-_", validate=True), None
    except ValueError:
        raise RequestError("invalid_image", "the photo is not valid base64") from None


def _finding(
    answer: PhotoAnswer, decision: Decision, policy: Policy, policy_name: str | None, photo: Photo
) -> Finding:
    return Finding(
        flagged_by="rules" if decision.handling.is_flagged_by_rules_alone else "photos",
        action=decision.action,
        score=max(photo.scores.values()),
        categories=tuple(photo_actions(policy, photo.scores)),
        severity=None,
        bundle=answer.bundle,
        policy=policy_name,
        signals=tuple(signal.name for signal in answer.signals),
        rules=decision.rules,
        is_urgent=decision.handling.case == "urgent",
        is_excused=not decision.handling.may_strike,
        photo=photo,
    )
