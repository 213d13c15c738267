"""The small part of the results that the report and the cases need, brought to the driver."""

from dataclasses import dataclass, field
from typing import Any

from pyspark.sql import DataFrame, Window
from pyspark.sql import functions as F

# Below this, the best of a blameless crowd would be called its worst.
LEAST_TOP_RISK = 0.1
BINS, MOST_RINGS, MOST_DRAWN = 10, 100, 12
_EXCERPTS = 3


@dataclass
class Summary:
    bundle: str
    messages: int
    # By cause.
    set_aside: dict[str, int]
    notes: list[str]
    spread: list[int] = field(default_factory=list)
    top: list[dict[str, Any]] = field(default_factory=list)
    rings: list[dict[str, Any]] = field(default_factory=list)
    ring_count: int = 0


def spread_of(members: DataFrame) -> list[int]:
    place = F.least(F.floor(F.col("risk") * BINS), F.lit(BINS - 1))
    counts = dict(members.groupBy(place).count().collect())
    return [counts.get(number, 0) for number in range(BINS)]


def top_of(members: DataFrame, count: int) -> list[dict[str, Any]]:
    risky = members.where((F.col("risk") >= LEAST_TOP_RISK) & (F.size("reasons") > 0))
    return [row.asDict() for row in risky.orderBy(F.desc("log_odds"), "member_id").take(count)]


def excerpts_of(messages: DataFrame, sides: DataFrame, ids: list[str]) -> dict[str, list[str]]:
    """Each member's worst unprovoked messages."""
    blamed = sides.where(F.col("member_id").isin(ids) & (F.col("blame") > 0))
    flagged = messages.where(F.col("member_id").isin(ids) & F.col("excerpt").isNotNull())
    texts = flagged.join(blamed, ["member_id", "conversation"], "semi").groupBy(
        "member_id", "excerpt"
    )
    order = Window.partitionBy("member_id").orderBy(F.desc("worst"), "excerpt")
    worst = texts.agg(F.max(F.struct("is_grave", "harm")).alias("worst")).withColumn(
        "place", F.row_number().over(order)
    )
    found: dict[str, list[str]] = {}
    for row in worst.where(F.col("place") <= _EXCERPTS).orderBy("place").collect():
        found.setdefault(row.member_id, []).append(row.excerpt)
    return found


def riskiest_rings(rings: DataFrame, members: DataFrame) -> list[dict[str, Any]]:
    # A script's hashes say nothing to a reader, and a site's many links look all alike.
    kind, is_link = F.col("kind"), F.col("kind").isin("link", "site")
    value = F.when(is_link, F.substring_index("value", "/", 1)).when(
        kind != "script", F.col("value")
    )
    shown = F.struct(F.when(is_link, "link").otherwise(kind).alias("kind"), value.alias("value"))
    shares = rings.groupBy("ring_id", "member_id").agg(
        F.array_sort(F.collect_set(shown)).alias("shares")
    )
    each = F.struct(
        (-F.col("risk")).alias("order"),
        "member_id",
        "risk",
        F.slice("shares", 1, 50).alias("shares"),
    )
    found = shares.join(members.select("member_id", "risk"), "member_id").groupBy("ring_id")
    found = found.agg(
        F.count("*").alias("size"),
        F.round(F.sum("risk"), 4).alias("total"),
        F.slice(F.array_sort(F.collect_list(each)), 1, MOST_DRAWN).alias("members"),
    )
    return [row.asDict(True) for row in found.orderBy(F.desc("total"), "ring_id").take(MOST_RINGS)]
