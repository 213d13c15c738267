"""Checks a column of messages, on a batch or a streaming DataFrame."""

import os
from collections.abc import Iterable, Iterator
from typing import Any

import pyarrow as pa
from pyspark.sql import DataFrame
from pyspark.sql import functions as F
from pyspark.sql.pandas.types import to_arrow_type
from pyspark.sql.types import StringType, StructType

from presend import MessageTooLongError, Moderator
from presend.bundle.locations import locate_bundle
from presend.text.message import validate_message
from presend_analytics.bundles import share
from presend_analytics.model.graph import QueryError

# The keys of the /v1/check answer, and `error`.
_ANSWER = """
    verdict string, action string, score double, categories map<string, double>,
    misogyny_type string,
    matches array<struct<term: string, category: string, severity: string, start: int, end: int>>,
    spans array<struct<start: int, end: int>>, redacted string, language string, bundle string,
    language_code string, judged boolean,
    signals array<struct<name: string, score: double, start: int, end: int>>,
    rules array<string>, notices array<struct<to: string, code: string, text: string>>,
    error string
"""


def with_checks(
    table: DataFrame,
    column: str = "message",
    bundle: str | os.PathLike[str] | None = None,
    policy: str | None = None,
    into: str = "check",
) -> DataFrame:
    """Adds the column `into`, with each message's answer, or else with only an `error`."""
    if column not in table.columns or not isinstance(table.schema[column].dataType, StringType):
        raise QueryError(
            f"there is no column of text named {column!r}, among {', '.join(table.columns)}"
        )
    if into in table.columns:
        raise QueryError(f"there is already a column {into!r}; name another with `into`")
    shared = share(table.sparkSession, locate_bundle(bundle).current(), policy)
    answer = StructType.fromDDL(_ANSWER)
    arrow_answer = to_arrow_type(answer)

    # mapInArrow takes a dot in a name for a nested field.
    names = [f"_{number}" for number in range(len(table.columns))]
    plain = table.toDF(*names)

    def check(batches: Iterable[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
        moderator = Moderator(shared.load())
        for batch in batches:
            found = _answers(moderator, batch.column(len(names)).to_pylist(), policy)
            yield batch.set_column(len(names), "answer", pa.array(found, arrow_answer))

    schema = StructType([*plain.schema.fields]).add("answer", answer)
    # As bytes, since Spark lets a string hold what is not UTF-8.
    texts = F.col(names[table.columns.index(column)]).cast("binary")
    return plain.withColumn("answer", texts).mapInArrow(check, schema).toDF(*table.columns, into)


def message_or_error(data: bytes | None) -> tuple[str, str | None]:
    if data is None:
        return "", "there is no message."
    try:
        return validate_message(data.decode()), None
    except UnicodeDecodeError:
        return "", "the message is not UTF-8."
    except MessageTooLongError:
        return "", "the message is over the size limit."


def _answers(
    moderator: Moderator, cells: list[bytes | None], policy: str | None
) -> list[dict[str, Any]]:
    read = list(map(message_or_error, cells))
    results = iter(moderator.check_many([text for text, error in read if not error], policy))
    return [{"error": error} if error else next(results).to_dict() for _, error in read]
