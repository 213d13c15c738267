"""What the SQS function and the RabbitMQ worker share: a message's body in, its result out."""

import json

from presend.errors import BundleError, PresendError, StorageError
from presend.runtime.telemetry import Outcome, log_failure
from presend.service.body import parse_body
from presend.service.failures import as_request_error, validated
from presend.service.models import CheckRequest
from presend.service.resources import Resources
from presend.service.service import Service


class PoisonError(PresendError):
    """The message will never be checked, however often it is delivered."""


class TryLaterError(PresendError):
    """Something that the check needs is down."""


def process(body: bytes, delivery_id: str, resources: Resources, outcome: Outcome) -> str:
    """Checking a message twice records it once. `delivery_id` is the broker's name for it."""
    try:
        request = validated(CheckRequest, {"stage": "sent"} | parse_body(body))
        request.message_id = request.message_id or delivery_id
        answer = Service(resources, outcome).check(request)
    except Exception as error:
        kind = TryLaterError if isinstance(error, BundleError | StorageError) else PoisonError
        outcome.counts["PoisonMessages"] += kind is PoisonError
        known = as_request_error(error)
        failure = kind(f"{known.code}: {known}")
        log_failure("message not checked", failure)
        raise failure from None
    # Nobody is waiting, so it is better late than unrecorded.
    if answer.store_error:
        raise TryLaterError(answer.store_error)
    ids = {"message_id": request.message_id, "member_id": request.member_id}
    return json.dumps(ids | answer.to_dict())
