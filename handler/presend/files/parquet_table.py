"""Read a Parquet file, one batch of rows at a time."""

import math
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import IO, Any

import pyarrow
from pyarrow.parquet import ParquetFile

from presend.errors import InputFileError
from presend.files.json_values import Integer, JsonObject
from presend.files.object_table import object_table
from presend.files.table import Table, Unreadable, Wanted

_BATCH_ROWS = 256
_BUFFER_BYTES = 1 << 20
_NOT_TEXT = Unreadable("holds a value that can't be read as UTF-8 text")


def read_parquet_table(stream: IO[bytes], name: str, wanted: Wanted) -> Table:
    return object_table(name, "row", enumerate(_rows(stream, name), 1), wanted)


def _rows(stream: IO[bytes], name: str) -> Iterator[JsonObject]:
    with _reporting_damage(name):
        file = ParquetFile(
            stream, buffer_size=_BUFFER_BYTES, pre_buffer=False, page_checksum_verification=True
        )
        for batch in file.iter_batches(_BATCH_ROWS, use_threads=False):
            batch.validate()
            names = batch.schema.names
            for cells in zip(*map(_cells, batch.columns), strict=True):
                yield JsonObject(list(zip(names, cells, strict=True)))


def _cells(column: Any) -> list[object]:
    if pyarrow.types.is_struct(column.type):
        # Field by field, so that one unreadable value spoils no other.
        names = [field.name for field in column.type]
        rows = zip(*map(_cells, column.flatten()), strict=True)
        return [JsonObject(list(zip(names, cells, strict=True))) for cells in rows]
    if pyarrow.types.is_temporal(column.type):
        # Python's datetime holds no nanoseconds.
        with suppress(pyarrow.ArrowException):
            column = column.cast(pyarrow.string())
    try:
        return list(map(_as_json, column.to_pylist()))
    except (ValueError, OverflowError):
        return list(map(_cell, column))


def _cell(scalar: Any) -> object:
    try:
        return _as_json(scalar.as_py())
    except (ValueError, OverflowError):
        return _NOT_TEXT


def _as_json(value: object) -> object:
    """A value as the JSON reader would give it."""
    match value:
        case None | bool() | str():
            return value
        case int():
            return Integer(value)
        case float() if math.isnan(value):
            return None
        case bytes():
            # Some writers store text as binary.
            with suppress(UnicodeDecodeError):
                return value.decode()
            return _NOT_TEXT
        case dict():
            return _as_object(value.items())
        # A map comes as a list of pairs.
        case list() if value and isinstance(value[0], tuple):
            return _as_object(value)
        case list():
            return list(map(_as_json, value))
    return str(value)


def _as_object(pairs: Iterable[tuple[object, object]]) -> JsonObject:
    return JsonObject([(str(key), _as_json(member)) for key, member in pairs])


@contextmanager
def _reporting_damage(name: str) -> Iterator[None]:
    try:
        yield
    except (pyarrow.ArrowException, OSError, ValueError, KeyError):
        # pyarrow's own text may quote the file's contents.
        raise InputFileError(
            f"{name}: this Parquet file is damaged, cut short or encrypted. "
            "Copy or export it again."
        ) from None
