"""Reads a folder or a URL with Spark's own readers, which a cluster runs in parallel."""

import re

from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as F

from presend.errors import InputFileError
from presend_analytics.reading.columns import Asked, choose_columns

_SUFFIX = re.compile(r"\.(parquet|csv|jsonl|ndjson|json)(?:\.(?:gz|bz2|zst))?$", re.IGNORECASE)
_BROKEN = "_broken_row"


def read_rows(spark: SparkSession, location: str, asked: Asked) -> DataFrame:
    files = spark.read.format("binaryFile").load(location).inputFiles()
    suffixes = {found[1].lower() if (found := _SUFFIX.search(each)) else "" for each in files}
    kinds = {"json" if "json" in suffix else suffix for suffix in suffixes}
    if len(kinds) != 1 or "" in kinds:
        raise InputFileError(f"{location}: its files must all be .parquet, .jsonl or .csv.")
    table = _table(spark, location, kinds.pop())
    columns = choose_columns(location, table.columns, asked)
    is_broken = F.col(_BROKEN).isNotNull() if _BROKEN in table.columns else F.lit(False)
    return table.select(
        F.monotonically_increasing_id().alias("position"),
        F.input_file_name().alias("row"),
        F.when(is_broken, "the row can't be parsed.").alias("fault"),
        *(
            (F.col(f"`{column}`") if column in table.columns else F.lit(None))
            .cast("string")
            .alias(field)
            for field, column in columns.items()
        ),
    )


def _table(spark: SparkSession, location: str, kind: str) -> DataFrame:
    if kind == "parquet":
        return spark.read.parquet(location)
    reader = spark.read.option("columnNameOfCorruptRecord", _BROKEN)
    if kind == "json":
        return reader.json(location, primitivesAsString=True)
    reader = reader.options(header=True, multiLine=True, escape='"')
    schema = reader.csv(location).schema.add(_BROKEN, "string")
    return reader.schema(schema).csv(location)
