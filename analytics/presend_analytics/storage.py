"""A folder on disk, in S3 or in HDFS that both Spark and the driver's Python write to."""

import re
from pathlib import Path
from typing import Any

from pyarrow import fs
from pyspark.sql import DataFrame

from presend.errors import SettingsError

_URL = re.compile(r"[a-z][a-z0-9+.-]+://", re.IGNORECASE)


def is_url(location: str) -> bool:
    return bool(_URL.match(location))


def spark_path(location: str) -> str:
    """A cluster would take a bare path to be in HDFS."""
    return (
        location
        if is_url(location)
        else f"file:///{Path(location).resolve().as_posix().lstrip('/')}"
    )


class Folder:
    def __init__(self, location: str) -> None:
        self.location = location.rstrip("/") or "/"
        if re.search(r"[*?\[\]{}]", spark_path(location)):
            raise SettingsError(f"Spark would read the brackets, * or ? in {location} as a pattern")
        if is_url(location):
            self._files, self._root = fs.FileSystem.from_uri(
                re.sub("^s3[an]:", "s3:", self.location)
            )
        else:
            self._files, self._root = fs.LocalFileSystem(), Path(location).resolve().as_posix()

    def __truediv__(self, name: str) -> "Folder":
        return Folder(f"{self.location}/{name}")

    def url(self, name: str) -> str:
        return f"{spark_path(self.location)}/{name}"

    def keep(self, table: DataFrame, name: str) -> DataFrame:
        """Unlike a cache, files outlive the executor that wrote them."""
        table.write.mode("overwrite").parquet(self.url(name))
        return table.sparkSession.read.schema(table.schema).parquet(self.url(name))

    def names(self) -> set[str]:
        found = self._files.get_file_info(fs.FileSelector(self._root, allow_not_found=True))
        return {each.base_name for each in found}

    def open_for_writing(self, name: str) -> Any:
        self._files.create_dir(self._root)
        return self._files.open_output_stream(f"{self._root}/{name}")

    def write(self, name: str, text: str) -> None:
        with self.open_for_writing(name) as stream:
            stream.write(text.encode())

    def read(self, name: str) -> bytes:
        with self._files.open_input_stream(f"{self._root}/{name}") as stream:
            return bytes(stream.read())

    def delete(self, name: str) -> None:
        if name in self.names():
            self._files.delete_dir(f"{self._root}/{name}")
