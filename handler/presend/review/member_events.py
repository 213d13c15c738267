"""What the app's backend is told when a member's standing changes."""

import json
from functools import cached_property
from typing import Any

from presend.review.history import Entry
from presend.review.standing import Standing
from presend.review.times import timestamp
from presend.runtime.aws import client_for, failures

EVENT_FORMAT = 1

MemberEvent = dict[str, Any]


def event_of(member_id: str, change: Entry, standing: Standing) -> MemberEvent:
    moderator = change.moderator if change.kind == "restriction_lifted" else None
    return {
        "format": EVENT_FORMAT,
        "id": change.id.rpartition("/")[2],
        "type": f"member.{change.kind}",
        "at": timestamp(change.at),
        "member_id": member_id,
        "moderator": change.restriction.moderator if change.restriction else moderator,
        "case_id": change.case_id,
        **standing.to_dict(change.at),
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
