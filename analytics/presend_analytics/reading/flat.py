"""Converts rows of `message`, `member_id` and `recipient_id` to entities and relations."""

from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as F

from presend_analytics.model.graph import ENTITY_COLUMNS, RELATION_COLUMNS
from presend_analytics.reading.fields import first_cause, is_repeat, plain_id

_IDS = "member_id", "recipient_id", "message_id"


def with_faults(rows: DataFrame) -> DataFrame:
    rows = rows.withColumns({name: plain_id(name) for name in _IDS}).withColumn(
        "fault",
        first_cause(
            (F.col("member_id").isNull(), "the row has no member."),
            (F.nvl(F.trim("message"), F.lit("")) == "", "the row has no message."),
        ),
    )
    # Some apps number each conversation's messages from 1, so an id alone proves no repeat.
    identity = F.nvl("message_id", F.concat(F.lit("#"), "position"))
    repeats = is_repeat("member_id", "recipient_id", identity, F.xxhash64("message"))
    return rows.withColumn("fault", first_cause((repeats, "the row repeats an earlier one.")))


def tables_of(rows: DataFrame) -> tuple[DataFrame, DataFrame]:
    own, nothing = F.col("position").cast("string"), F.lit(None).cast("string")

    def entities(entity_type: str, kind: str, value: Column) -> DataFrame:
        return rows.select(F.lit(entity_type), own, F.lit(kind), value, "created_at", "position")

    def relations(name: str, other: Column) -> DataFrame:
        return rows.where(other.isNotNull()).select(own, F.lit(name), other).toDF(*RELATION_COLUMNS)

    members = rows.select(F.explode(F.array("member_id", "recipient_id")).alias("id")).dropna()
    never = F.lit(None).cast("timestamp"), F.lit(None).cast("long")
    users = members.distinct().select(F.lit("user"), "id", nothing, nothing, *never)
    return (
        users.toDF(*ENTITY_COLUMNS)
        .union(entities("content", "message", nothing))
        .union(entities("media", "text", F.col("message"))),
        relations("is_created_by", F.col("member_id"))
        .union(relations("is_sent_to", F.col("recipient_id")))
        .union(relations("is_body_media_of", own)),
    )
