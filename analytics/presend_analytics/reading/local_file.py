"""Copies one local file's rows to Parquet, through the readers that every command uses."""

from collections.abc import Iterator
from itertools import islice
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from presend.errors import InputFileError
from presend.files.formats import open_table
from presend.files.table import RowError, Table, Wanted
from presend.runtime.progress import tracked
from presend.text.message import replace_surrogates
from presend_analytics.reading.columns import Asked, choose_columns
from presend_analytics.storage import Folder

_ROWS_IN_A_GROUP = 50_000


def copy_rows(path: Path, asked: Asked, folder: Folder, name: str) -> None:
    with open_table(path, Wanted(text_column=asked.message)) as table:
        columns = choose_columns(table.name, [*table.columns, *table.nested], asked)
        schema = pa.schema(
            [
                ("position", pa.int64()),
                *((field, pa.string()) for field in ("row", "fault", *columns)),
            ]
        )
        rows, count = _rows(table, columns), 0
        with folder.open_for_writing(name) as stream, pq.ParquetWriter(stream, schema) as writer:
            while group := list(islice(rows, _ROWS_IN_A_GROUP)):
                writer.write_table(pa.Table.from_pylist(group, schema))
                count += len(group)
    if not count:
        raise InputFileError(f"{table.name}: the file has no rows.")


def _rows(table: Table, columns: dict[str, str]) -> Iterator[dict[str, object]]:
    for position, record in enumerate(tracked(table.records, "Reading", None)):
        place = {"position": position, "row": f"{table.unit} {record.number}"}
        try:
            cells = {field: table.cell(record, column) for field, column in columns.items()}
        except RowError as error:
            yield place | {"fault": replace_surrogates(error.cause)}
        else:
            yield place | {field: replace_surrogates(cell) for field, cell in cells.items()}
