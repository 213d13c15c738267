"""What the app's backend is told when a member's standing changes."""

import json
import uuid
from functools import cached_property
from typing import Any

from presend.review.standing import Standing
from presend.review.times import timestamp
from presend.runtime.aws import client_for, failures

EVENT_FORMAT = 1

MemberEvent = dict[str, Any]


def event_of(member_id: str, before: Standing, after: Standing, now: float) -> MemberEvent | None:
    was, restriction = before.restriction_at(now), after.restriction_at(now)
    if restriction and restriction != was:
        kind, moderator = "member.restricted", restriction.moderator
    elif was and not restriction:
        kind, moderator = "member.restriction_lifted", after.lifted_by
    elif before.status(now) != after.status(now):
        is_warned = after.status(now) == "warned"
        kind, moderator = "member.warned" if is_warned else "member.warning_lifted", None
    else:
        return None
    return {
        "format": EVENT_FORMAT,
        "id": uuid.uuid4().hex,
        "type": kind,
        "at": timestamp(now),
        "member_id": member_id,
        "moderator": moderator,
        **after.to_dict(now),
    }


class Topic:
    def __init__(self, arn: str, *, fail_fast: bool = False) -> None:
        self._arn, self._fail_fast = arn, fail_fast

    def publish(self, event: MemberEvent) -> None:
        attributes = {"type": {"DataType": "String", "StringValue": event["type"]}}
        with failures("publish to the events topic"):
            self._client.publish(
                TopicArn=self._arn, Message=json.dumps(event), MessageAttributes=attributes
            )

    @cached_property
    def _client(self) -> Any:
        return client_for("sns", fail_fast=self._fail_fast)
