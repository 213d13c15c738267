"""Records in the template's DynamoDB table. Nothing here scans."""

import time
import uuid
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import islice
from typing import Any

from presend.errors import StorageError
from presend.review.stores.interface import (
    NEVER,
    STORE_FORMAT,
    Listed,
    Record,
    RecordKey,
    require_format,
)
from presend.runtime.aws import client_for, failures

_Item = dict[str, dict[str, str]]
_INDEX = "lanes"
_PLACE = "lane", "rank", "tags"
_COUNTER = "count:"
_MOST_READ, _MOST_DELETED = 100, 25
_BATCH_ATTEMPTS = 6
_CONFLICTS = {"ConditionalCheckFailedException": "the record"}


class DynamoStore:
    def __init__(
        self, table: str, clock: Callable[[], float] = time.time, *, fail_fast: bool = False
    ) -> None:
        self._table, self._clock, self._fail_fast = table, clock, fail_fast

    def get(self, key: RecordKey) -> Record | None:
        item = self._call("get_item", Key=_key(key), ConsistentRead=True).get("Item")
        return next(self._records([item] if item else []), None)

    def get_many(self, keys: Sequence[RecordKey]) -> dict[RecordKey, Record]:
        distinct, items = [_key(key) for key in dict.fromkeys(keys)], []
        for start in range(0, len(distinct), _MOST_READ):
            wanted = {"Keys": distinct[start : start + _MOST_READ], "ConsistentRead": True}
            for answer in self._batch("batch_get_item", wanted, "UnprocessedKeys"):
                items += answer["Responses"].get(self._table, [])
        return {record.key: record for record in self._records(items)}

    def put(self, record: Record) -> None:
        item = _key(record.key) | {
            "format": _number(STORE_FORMAT),
            "data": {"S": record.data},
            "expires_at": _number(record.expires_at),
            "version": _number(record.version),
            # botocore sends a request again after an error, even if the first was stored.
            "write_id": {"S": uuid.uuid4().hex},
        }
        item |= {name: {"S": value} for name in _PLACE if (value := getattr(record, name))}
        if record.version == 1:
            condition, value = "attribute_not_exists(#v) OR expires_at <= :n", int(self._clock())
        else:
            condition, value = "#v = :n", record.version - 1
        self._call(
            "put_item",
            Item=item,
            ConditionExpression=f"{condition} OR write_id = :w",
            ExpressionAttributeNames={"#v": "version"},
            ExpressionAttributeValues={":n": _number(value), ":w": item["write_id"]},
        )

    def owned_by(self, owner: str, prefix: str) -> Iterator[Record]:
        items = self._query("pk = :a AND begins_with(sk, :b)", owner, prefix, ConsistentRead=True)
        return self._records(items)

    def page(self, lane: str, after: str, limit: int) -> list[Record]:
        return list(islice(self._records(self._lane(lane, after, limit)), limit))

    def index(self, lane: str, after: str, limit: int) -> list[Listed]:
        columns = {"ProjectionExpression": "pk, sk, #r, tags, expires_at"}
        items = filter(self._is_unexpired, self._lane(lane, after, limit, **columns))
        return [
            Listed(_key_of(item), item["rank"]["S"], _text(item, "tags"))
            for item in islice(items, limit)
        ]

    def counters(self, owner: str, first_name: str) -> dict[str, dict[str, int]]:
        return {
            item["sk"]["S"]: {
                name.removeprefix(_COUNTER): int(value["N"])
                for name, value in item.items()
                if name.startswith(_COUNTER)
            }
            for item in self._query("pk = :a AND sk >= :b", owner, first_name, ConsistentRead=True)
        }

    def erase(self, owner: str) -> int:
        keys = self._query("pk = :a", owner, ProjectionExpression="pk, sk", ConsistentRead=True)
        count = 0
        while deletions := [{"DeleteRequest": {"Key": key}} for key in islice(keys, _MOST_DELETED)]:
            self._batch("batch_write_item", deletions, "UnprocessedItems")
            count += len(deletions)
        return count

    def close(self) -> None:
        self._client.close()

    def _lane(self, lane: str, after: str, limit: int, **options: Any) -> Iterator[_Item]:
        options |= {"IndexName": _INDEX, "Limit": limit, "ExpressionAttributeNames": {"#r": "rank"}}
        # A key can't be compared with an empty string, and a space sorts before every rank.
        return self._query("lane = :a AND #r > :b", lane, after or " ", **options)

    def _records(self, items: Iterator[_Item] | list[_Item]) -> Iterator[Record]:
        """An item that lacks its data gives a record without any, which reads as damaged."""
        for item in items:
            require_format(_whole(item, "format", 1), f"a record in {self._table}")
            if self._is_unexpired(item):
                numbers = _whole(item, "expires_at", NEVER), _whole(item, "version", 0)
                place = (_text(item, name) for name in _PLACE)
                yield Record(_key_of(item), _text(item, "data") or "", *numbers, *place)

    def _is_unexpired(self, item: _Item) -> bool:
        # DynamoDB deletes expired items up to two days late.
        return _whole(item, "expires_at", NEVER) > self._clock()

    def _query(self, condition: str, *values: str, **options: Any) -> Iterator[_Item]:
        named = {name: {"S": value} for name, value in zip((":a", ":b"), values, strict=False)}
        options |= {"KeyConditionExpression": condition, "ExpressionAttributeValues": named}
        while True:
            answer = self._call("query", **options)
            yield from answer["Items"]
            if "LastEvaluatedKey" not in answer:
                return
            options["ExclusiveStartKey"] = answer["LastEvaluatedKey"]

    def _batch(self, operation: str, requests: Any, leftovers: str) -> list[Any]:
        """A busy table does part of a batch, and hands the rest back."""
        answers, pending = [], {self._table: requests}
        for attempt in range(_BATCH_ATTEMPTS):
            with failures(f"use the table {self._table}"):
                answers.append(getattr(self._client, operation)(RequestItems=pending))
            if not (pending := answers[-1].get(leftovers)):
                return answers
            time.sleep(0.05 * 2**attempt)
        raise StorageError(f"the table {self._table} is too busy")

    def _call(self, operation: str, **arguments: Any) -> Any:
        with failures(f"use the table {self._table}", conflicts=_CONFLICTS):
            return getattr(self._client, operation)(TableName=self._table, **arguments)

    @cached_property
    def _client(self) -> Any:
        return client_for("dynamodb", fail_fast=self._fail_fast)


def _key(key: RecordKey) -> _Item:
    return {"pk": {"S": key.owner}, "sk": {"S": key.name}}


def _number(value: int) -> dict[str, str]:
    return {"N": str(value)}


def _key_of(item: _Item) -> RecordKey:
    return RecordKey(item["pk"]["S"], item["sk"]["S"])


def _text(item: _Item, name: str) -> str | None:
    return item.get(name, {}).get("S")


def _whole(item: _Item, name: str, default: int) -> int:
    return int(float(item.get(name, {}).get("N", default)))
