"""From an export of either shape to a graph."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as F

from presend_analytics.model.graph import Graph, check_types
from presend_analytics.model.relations import RELATIONS, RelationType
from presend_analytics.reading import entities, flat
from presend_analytics.reading.columns import FIELDS, Asked
from presend_analytics.reading.fields import time_of
from presend_analytics.reading.local_file import copy_rows
from presend_analytics.reading.shared_files import read_rows
from presend_analytics.storage import Folder, is_url, spark_path


class Export(NamedTuple):
    graph: Graph
    # Each has the `row` that it came from, and its `cause`.
    set_aside: DataFrame
    # These rows are kept, without their time.
    unread_times: DataFrame


def read_export(
    spark: SparkSession,
    location: str | os.PathLike[str],
    scratch: str | os.PathLike[str],
    types: Sequence[RelationType] = RELATIONS,
    *,
    message: str | None = None,
    member_id: str | None = None,
    recipient_id: str | None = None,
) -> Export:
    """The graph reads from `scratch`, a folder that every executor can reach.

    The last three name a flat export's columns.
    """
    check_types(types)
    location, folder = os.fspath(location), Folder(os.fspath(scratch))
    asked = Asked(message, member_id, recipient_id)
    if is_url(location) or Path(location).is_dir():
        # Written out, so that a task that runs again numbers no row differently.
        rows = folder.keep(read_rows(spark, spark_path(location), asked), "export-rows")
    else:
        copy_rows(Path(location), asked, folder, "export-rows.parquet")
        rows = spark.read.parquet(folder.url("export-rows.parquet"))
    is_flat = "entity_type" not in rows.columns
    absent = (name for name in FIELDS if name not in rows.columns)
    rows = rows.withColumns({name: F.lit(None).cast("string") for name in absent})
    is_unread = (F.trim("created_at") != "") & time_of("created_at").isNull()
    rows = rows.withColumns({"is_time_unread": is_unread, "created_at": time_of("created_at")})
    rows = flat.with_faults(rows) if is_flat else entities.with_faults(rows, types)
    rows = folder.keep(rows, "export-checked")
    sound = rows.where("fault IS NULL")
    found, relations = (flat if is_flat else entities).tables_of(sound)
    return Export(
        Graph(found, relations, types),
        rows.where("fault IS NOT NULL").select("row", F.col("fault").alias("cause")),
        sound.where("is_time_unread").select("row"),
    )
