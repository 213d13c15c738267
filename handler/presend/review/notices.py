"""What the app's backend is told when a member's standing changes."""

import json
import uuid
from functools import cached_property
from typing import Any

from presend.aws import client_for, failures
from presend.review.standing import Standing
from presend.review.times import timestamp

NOTICE_FORMAT = 1

Notice = dict[str, Any]


def notice_of(member_id: str, before: Standing, after: Standing, now: float) -> Notice | None:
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
        "format": NOTICE_FORMAT,
        "id": uuid.uuid4().hex,
        "type": kind,
        "at": timestamp(now),
        "member_id": member_id,
        "moderator": moderator,
        **after.to_dict(now),
    }


class Topic:
    def __init__(self, arn: str, *, impatient: bool = False) -> None:
        self._arn, self._impatient = arn, impatient

    def publish(self, notice: Notice) -> None:
        attributes = {"type": {"DataType": "String", "StringValue": notice["type"]}}
        with failures("publish to the events topic"):
            self._client.publish(
                TopicArn=self._arn, Message=json.dumps(notice), MessageAttributes=attributes
            )

    @cached_property
    def _client(self) -> Any:
        return client_for("sns", impatient=self._impatient)
