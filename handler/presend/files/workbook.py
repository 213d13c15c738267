"""Read the cells of an xlsx workbook as the text that was typed into them."""

import io
import re
import warnings
from typing import Any

from presend.errors import InputFileError
from presend.files.delimited import Row

# XML can't hold these control characters, so Excel spells them out.
_ESCAPED_CONTROL = re.compile(r"_x(00[01][0-9A-Fa-f])_")


def read_sheets(data: bytes, name: str) -> dict[str, list[Row]]:
    """The rows of each visible sheet that has any, by the sheet's title."""
    try:
        with warnings.catch_warnings():
            # They are about styles and extensions, which don't change a cell's text.
            warnings.simplefilter("ignore")
            sheets = _read_sheets(data)
    except ImportError:
        raise
    except Exception:  # openpyxl lets through whatever zipfile, zlib and the XML parser raise.
        raise InputFileError(
            f"{name}: this is a damaged workbook, or an archive that isn't .xlsx. "
            "Save it again as .xlsx or CSV."
        ) from None
    return {title: rows for title, rows in sheets.items() if rows}


def _read_sheets(data: bytes) -> dict[str, list[Row]]:
    from openpyxl import load_workbook

    typed = load_workbook(io.BytesIO(data), read_only=True)
    computed = load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    return {
        sheet.title: _read_sheet(sheet, computed[sheet.title])
        for sheet in typed.worksheets
        if sheet.sheet_state == "visible"
    }


def _read_sheet(typed: Any, computed: Any) -> list[Row]:
    # Some writers record a wrong size, and openpyxl would stop there.
    typed.reset_dimensions()
    computed.reset_dimensions()
    grid, has_formulas = [], False
    for cells in typed.iter_rows():
        grid.append([_text(cell) for cell in cells])
        has_formulas = has_formulas or any(cell.data_type == "f" for cell in cells)
    if has_formulas:
        for texts, results in zip(grid, computed.iter_rows(), strict=True):
            for index, result in enumerate(results):
                # A formula with no result is usually a message that starts with "=".
                is_empty_text = result.value is None and result.data_type == "str"
                if is_empty_text or (result.value is not None and result.data_type != "e"):
                    texts[index] = _text(result)
    rows = [Row(number, texts) for number, texts in enumerate(grid, 1) if "".join(texts).strip()]
    for row in rows:
        while not row.cells[-1]:
            row.cells.pop()
    width = max((len(row.cells) for row in rows), default=0)
    return [Row(row.number, row.cells + [""] * (width - len(row.cells))) for row in rows]


def _text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int) and set(cell.number_format) == {"0"}:
        return str(value).zfill(len(cell.number_format))
    return _ESCAPED_CONTROL.sub(lambda found: chr(int(found[1], 16)), str(value))
