"""Checks each message after those before it in its conversation, so that a victim is spared."""

from collections import deque
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import Any

import pyarrow as pa
from pyspark.sql import DataFrame
from pyspark.sql import functions as F
from pyspark.sql.pandas.types import to_arrow_schema
from pyspark.sql.types import StructType

from presend import Result
from presend.moderator import judge
from presend.reader import Reader
from presend.review.masking import mask_contacts
from presend.signals.consent import refuses
from presend.signals.context import MOST_TURNS, Turn, within_limits
from presend.signals.reading import Reading
from presend.signals.signal import PRESENT
from presend_analytics.bundles import SharedBundle
from presend_analytics.checking import message_or_error
from presend_analytics.risk.identifiers import identifiers

_SCHEMA = """
    content_id string, member_id string, recipient_id string, conversation string, turn long,
    fault string, harm int, is_scam boolean, is_grave boolean, is_provoking boolean,
    is_menacing boolean,
    moves_off_platform boolean, is_refusal boolean, follows_refusal boolean,
    identifiers array<struct<kind: string, value: string>>, excerpt string
"""
_ROWS_READ_TOGETHER = 1_000
_EXCERPT_CHARACTERS = 500
# As when a live check spares a reply to abuse.
_PROVOKING_RISK = 0.3
_MENACES = "threat", "sexual", "hate", "misogyny", "self_harm"
_SCAM_SIGNALS = {"asks_for_money", "suspicious_link"}


def judged(
    messages: DataFrame, shared: SharedBundle, policy: str | None, partitions: int, done: Any
) -> DataFrame:
    """`harm` is in hundredths, so that its sums are the same in any order. `done` counts rows."""
    schema = StructType.fromDDL(_SCHEMA)
    arrow_schema = to_arrow_schema(schema)

    def check(batches: Iterable[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
        rows = chain.from_iterable(batch.to_pylist() for batch in batches)
        conversation = _Conversation("")
        while part := list(islice(rows, _ROWS_READ_TOGETHER)):
            reader, found = Reader(shared.load(), policy), []
            read = [message_or_error(row["text"]) for row in part]
            reader.read_together(text for text, _ in read)
            for row, (text, fault) in zip(part, read, strict=True):
                if row["conversation"] != conversation.key:
                    conversation = _Conversation(row["conversation"])
                facts = (
                    {"fault": fault} if fault else conversation.add(reader, row["member_id"], text)
                )
                found.append(row | facts)
            done.add(len(part))
            yield pa.RecordBatch.from_pylist(found, arrow_schema)

    pair = F.to_json(F.array_sort(F.array("member_id", "recipient_id")))
    key = F.when(F.col("recipient_id").isNull(), F.concat(F.lit("#"), "content_id")).otherwise(pair)
    return (
        messages.withColumn("conversation", key)
        .repartition(partitions, "conversation")
        .sortWithinPartitions("conversation", F.col("created_at").asc_nulls_last(), "position")
        .select(
            "content_id", "member_id", "recipient_id", "conversation", F.col("text").cast("binary")
        )
        .mapInArrow(check, schema)
    )


class _Conversation:
    def __init__(self, key: str) -> None:
        self.key, self._count = key, 0
        self._lines: deque[tuple[str, str]] = deque(maxlen=MOST_TURNS)

    def add(self, reader: Reader, member_id: str, text: str) -> dict[str, Any]:
        turns = (
            Turn("sender" if by == member_id else "recipient", said) for by, said in self._lines
        )
        result = judge(reader, text, within_limits(turns))
        self._lines.append((member_id, text))
        self._count += 1
        return {"turn": self._count} | _facts(result, reader.read(text))


def _facts(result: Result, reading: Reading) -> dict[str, Any]:
    signals, scores = {signal.name for signal in result.signals}, result.categories
    is_refusal, is_flagged = refuses(reading), result.verdict != "appropriate"
    has_scam_signal = not (is_refusal or _SCAM_SIGNALS.isdisjoint(signals))
    is_objected_to = reading.is_flagged or has_scam_signal or "split_message" in signals
    harm = 0.0
    # A rule withholds the strike from a reply to abuse, casual swearing and welcome flirting.
    if is_flagged and is_objected_to and result.handling.may_strike:
        harm = 1.0 if result.matches else max(result.score, PRESENT)
    is_scam = has_scam_signal or scores.get("spam", 0) >= max([*scores.values(), PRESENT])
    is_menacing = reading.is_doubted and reading.highest(*_MENACES) >= PRESENT
    return {
        "harm": round(100 * harm),
        "is_scam": is_scam,
        "is_grave": any(scores.get(name, 0) >= 0.8 for name in ("threat", "self_harm", "hate")),
        "is_provoking": not is_refusal
        and (harm > 0 or (not result.matches and result.score >= _PROVOKING_RISK)),
        "is_menacing": is_menacing and not (is_refusal or result.matches or "welcomed" in signals),
        "moves_off_platform": "moves_off_platform" in signals and not is_refusal,
        "is_refusal": is_refusal,
        "follows_refusal": "after_refusal" in signals,
        "identifiers": identifiers(result, is_scam=is_scam),
        "excerpt": mask_contacts(result.message).text[:_EXCERPT_CHARACTERS] if harm else None,
    }
