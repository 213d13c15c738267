"""Find the table of messages among a workbook's sheets."""

from collections.abc import Mapping

from presend.errors import InputFileError
from presend.files.delimited import SAMPLE_LINES, Row
from presend.files.grid import grid_table
from presend.files.header import find_header
from presend.files.headerless import infer_columns, no_header_error
from presend.files.table import Table, Wanted


def read_sheet_table(sheets: Mapping[str, list[Row]], name: str, wanted: Wanted) -> Table:
    if not sheets:
        raise InputFileError(f"{name}: the workbook is empty.")
    headers = {
        title: find_header(rows[:SAMPLE_LINES], wanted, name, "row")
        for title, rows in sheets.items()
    }
    titles = [title for title, header in headers.items() if header] or list(sheets)
    if len(titles) > 1:
        raise InputFileError(
            f"{name}: the messages could be on any of the sheets {', '.join(map(repr, titles))}. "
            "Save each sheet that you want as a file of its own."
        )
    rows, header = sheets[titles[0]], headers[titles[0]]
    if header:
        below = (row for row in rows if row.number > header.number)
        return grid_table(name, "row", header.cells, below, has_header=True)
    columns = None if wanted.named_columns else infer_columns(rows, wanted)
    if not columns or (wanted.labels and "label" not in columns):
        raise no_header_error(name, "row", rows[0], wanted)
    return grid_table(name, "row", columns, rows, has_header=False)
