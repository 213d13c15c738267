"""Fuzz the readers of message files and labelled files. Only `InputFileError` may be raised.

pip install atheris
python fuzz/message_files.py -max_total_time=180 -timeout=10 [CORPUS_DIR]
"""

import gzip
import io
import json
import sys
import zipfile
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

import atheris
import pyarrow
from pyarrow import parquet

with atheris.instrument_imports(include=["presend.files"]):
    import presend.files.parquet_table  # noqa: F401
    from presend.errors import InputFileError
    from presend.files.labelled import read_labelled
    from presend.files.messages import read_messages

_SUFFIXES = (".csv", ".tsv", ".txt", ".json", ".jsonl", ".parquet", ".csv.gz", "")
_COLUMNS = (None, "text", "a.b", "a.0.b")
_RECORD = {"id": 1, "text": "hi", "label": 0, "a": {"b": "é", "id": 2}}
_TELEGRAM = {"id": 1, "type": "message", "text": ["a", {"type": "bold", "text": "b"}]}
_TEXTS = (
    'id,text,label,spam\n1,"a, b",0,\n2,c,toxic,1\n3,d,,\n',
    'said\tjudged\n"a\tok\nb\ttoxic\n',
    f"{json.dumps(_RECORD)}\n" * 2,
    json.dumps({"a": [{"b": "c", "label": 1}], "data": {"items": [_RECORD]}}),
    json.dumps({"chats": {"list": [{"id": 1, "messages": [_TELEGRAM]}]}}),
    json.dumps({"participants": [], "messages": [{"content": "Ã©"}, {"photos": []}]}),
    "1/2/24, 9:05 PM - Ann left\n1/2/24, 9:06 PM - Bob: <Media omitted>\nhi\n",
    "[1.2.24, 09:05:00] A: \u200eA left\n\u200e[1.2.24, 09:06:00] B: hi \u200eimage omitted\n",
)


def read_one(data: bytes, folder: Path) -> None:
    """The first byte chooses the suffix and the options, and the rest is the file."""
    if not data:
        return
    path = folder / f"input{_SUFFIXES[data[0] % 8]}"
    path.write_bytes(data[1:])
    column = _COLUMNS[data[0] // 8 % 4]
    with suppress(InputFileError):
        for row in read_messages(path, column):
            row.text.encode()
            json.dumps(row.ids)
    with suppress(InputFileError):
        harmful = ["1"] if data[0] & 32 else []
        labelled = read_labelled(path, column, None, harmful, "bad" if data[0] & 64 else "nothing")
        assert labelled.examples
        assert all(example.text.encode() for example in labelled.examples)


def seeds() -> list[bytes]:
    files = [text.encode() for text in _TEXTS]
    zipped, columns = io.BytesIO(), io.BytesIO()
    with zipfile.ZipFile(zipped, "w") as archive:
        archive.writestr("_chat.txt", files[-1])
    table = pyarrow.Table.from_pylist([_RECORD] * 2)
    parquet.write_table(table, columns, compression="none", store_schema=False)
    files += [gzip.compress(files[0]), zipped.getvalue(), columns.getvalue()]
    return [bytes([choice]) + file for file in files for choice in (0, 7, 7 + 16, 7 + 96)]


def main() -> None:
    with TemporaryDirectory() as name:
        corpus = Path(name, "seeds")
        corpus.mkdir()
        for number, seed in enumerate(seeds()):
            (corpus / str(number)).write_bytes(seed)
        atheris.Setup([*sys.argv, str(corpus)], lambda data: read_one(data, Path(name)))
        atheris.Fuzz()


if __name__ == "__main__":
    main()
