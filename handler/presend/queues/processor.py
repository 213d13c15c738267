"""What the SQS function and the RabbitMQ worker share: a message's body in, its result out."""

import json
from collections.abc import Iterable
from contextlib import suppress

from presend.errors import BundleError, PresendError, StorageError
from presend.runtime.telemetry import log_failure
from presend.service.body import parse_body
from presend.service.failures import as_request_error, validated
from presend.service.models import CheckRequest
from presend.service.service import Service


class PoisonError(PresendError):
    """The message will never be checked, however often it is delivered."""


class TryLaterError(PresendError):
    """Something that the check needs is down."""


def score_together(bodies: Iterable[bytes], service: Service) -> None:
    """Speeds up the calls to `process` that follow. Those report whatever fails here."""
    requests = []
    for body in bodies:
        with suppress(PresendError):
            requests.append(_read(body))
    with suppress(PresendError):
        service.consult_together(requests)
        service.score_together(requests)


def process(body: bytes, delivery_id: str, service: Service) -> str:
    """Checking a message twice records it once. `delivery_id` is the broker's name for it."""
    try:
        request = _read(body)
        request.message_id = request.message_id or delivery_id
        answer = service.check(request)
    except Exception as error:
        kind = TryLaterError if isinstance(error, BundleError | StorageError) else PoisonError
        service.outcome.counts["PoisonMessages"] += kind is PoisonError
        known = as_request_error(error)
        failure = kind(f"{known.code}: {known}")
        log_failure("message not checked", failure)
        raise failure from None
    # Nobody is waiting, so it is better late than unrecorded.
    if answer.store_error:
        raise TryLaterError(answer.store_error)
    ids = {"message_id": request.message_id, "member_id": request.member_id}
    return json.dumps(ids | answer.to_dict())


def _read(body: bytes) -> CheckRequest:
    return validated(CheckRequest, {"stage": "sent"} | parse_body(body))
