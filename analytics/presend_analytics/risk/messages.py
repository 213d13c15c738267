"""Finds each message's text, sender and recipients in the graph."""

from pyspark.sql import DataFrame
from pyspark.sql import functions as F

from presend_analytics.model.graph import Graph
from presend_analytics.model.relations import Step, objects_of


def messages_of(graph: Graph) -> DataFrame:
    """One row for each content and recipient. `fault` says why one can't be used."""
    contents = graph.of_type("content")

    def related(*path: str | Step) -> DataFrame:
        return graph.related(contents, path, "content")

    def people(name: str, *path: str | Step) -> DataFrame:
        return related(*path).groupBy("start_id").agg(F.collect_set("id").alias(name))

    media = related("is_title_media_of").union(related("is_body_media_of"))
    parts = F.array_sort(F.collect_list(F.struct("position", "value")))["value"]
    texts = (
        media.where("kind = 'text'")
        .groupBy("start_id")
        .agg(F.array_join(parts, "\n").alias("text"))
    )
    found = contents.select(F.col("id").alias("start_id"), "created_at", "position")
    for more in (
        texts,
        people("authors", "is_created_by"),
        people("addressed", "is_sent_to"),
        people("answered", objects_of("is_reply_to"), "is_created_by"),
    ):
        found = found.join(more, "start_id", "left")
    fault = (
        F.when(F.col("authors").isNull(), "the content has no author.")
        .when(F.size("authors") > 1, "the content has several authors.")
        .when(F.nvl("text", F.lit("")) == "", "the content has no text.")
    )
    others = F.array_except(F.coalesce("addressed", "answered"), "authors")
    return found.withColumn("fault", fault).select(
        F.col("start_id").alias("content_id"),
        F.array_min("authors").alias("member_id"),
        F.explode_outer(F.when(F.col("fault").isNull(), others)).alias("recipient_id"),
        "created_at",
        "position",
        "text",
        "fault",
    )
