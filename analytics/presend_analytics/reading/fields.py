"""Ids, times and causes, as Spark expressions."""

from pyspark.sql import Column, Window
from pyspark.sql import functions as F


def plain_id(name: str) -> Column:
    """pandas writes a column of numbers with a gap in it as 12.0."""
    return F.nullif(F.regexp_replace(F.trim(name), r"^(\d+)\.0$", "$1"), F.lit(""))


def time_of(name: str) -> Column:
    """ISO 8601, or a number of seconds, milliseconds or microseconds since 1970."""
    number = F.when(F.trim(name).rlike(r"^\d{1,17}(\.\d+)?$"), F.trim(name).cast("double"))
    seconds = (
        F.when(number > 1e14, number / 1e6).when(number > 1e11, number / 1e3).otherwise(number)
    )
    return F.coalesce(F.timestamp_seconds(seconds), F.try_to_timestamp(F.trim(name)))


def first_cause(*checks: tuple[Column, str]) -> Column:
    """Keeps a fault that the row already has."""
    return F.coalesce("fault", *(F.when(is_bad, cause) for is_bad, cause in checks))


def is_repeat(*key: str | Column) -> Column:
    """Among the rows that have no fault."""
    own_group = F.when(F.col("fault").isNotNull(), F.col("position"))
    return F.row_number().over(Window.partitionBy(*key, own_group).orderBy("position")) > 1
