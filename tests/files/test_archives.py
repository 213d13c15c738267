import gzip
import io
import os
import zipfile
from pathlib import Path

import pytest

from presend.errors import InputFileError
from presend.files.labelled import read_labelled
from presend.files.messages import read_messages

CHAT = "[1/2/24, 9:05:00] Ann: a, é\n"


def texts(path):
    return [row.text for row in read_messages(path)]


def zipped(files):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return stream.getvalue()


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("f.csv.gz", 'message\n"a, é"\n'),
        ("f.CSV.GZ", 'message\n"a, é"\n'),
        ("f.csv", 'message\n"a, é"\n'),
        ("f.jsonl.gz", '{"text": "a, é"}\n'),
        ("f.txt.gz", "a, é\n"),
        ("f.gz", CHAT),
    ],
)
def test_gzip(save, name, content):
    assert texts(save(name, gzip.compress(content.encode()))) == ["a, é"]


def test_joined_gzip_parts_and_a_gzipped_workbook(save, save_workbook):
    parts = gzip.compress(b"text,label\na,0\n") + gzip.compress(b"b,1\n")
    book = save_workbook(Data=[["text", "label"], ["a", 0], ["b", 1]]).read_bytes()
    for path in save("f.csv.gz", parts), save("f.xlsx.gz", gzip.compress(book)):
        assert [example.harmful for example in read_labelled(path).examples] == [False, True]


@pytest.mark.parametrize(
    "files",
    [
        {"_chat.txt": CHAT, "00001-PHOTO.jpg": b"\xff\xd8", "00002-notes.txt": "other"},
        {"WhatsApp Chat mit Ann.txt": CHAT, "__MACOSX/._WhatsApp Chat mit Ann.txt": "\0"},
        {"export/messages.csv": 'message\n"a, é"\n'},
    ],
)
def test_zip(save, files):
    assert texts(save("f.zip", zipped(files))) == ["a, é"]


@pytest.mark.parametrize("data", [gzip.compress(CHAT.encode()), zipped({"_chat.txt": CHAT})])
def test_an_archive_through_a_pipe(monkeypatch, data):
    reading, writing = os.pipe()
    os.write(writing, data)
    os.close(writing)
    with open(reading) as pipe:
        monkeypatch.setattr("sys.stdin", pipe)
        assert texts(Path("-")) == ["a, é"]


LONG = gzip.compress(b"text,label\n" + b"hello,0\n" * 50_000, mtime=0)
PACKED = zipped({"f.csv": "text,label\n" + "hello,0\n" * 500})


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        (LONG[:-20], "damaged, cut short"),
        (LONG[:-8] + bytes(8), "damaged, cut short"),
        (b"\x1f\x8bnot really", "damaged, cut short"),
        (PACKED[:45] + bytes(8) + PACKED[53:], "damaged, cut short"),
        (gzip.compress(b""), "the file is empty"),
        (zipped({"a.json": "[]", "b.json": "[]"}), "holds 2 files"),
        (b"\x28\xb5\x2f\xfdabc", "Zstandard"),
    ],
    ids=["cut", "checksum", "header", "zip", "empty", "several", "zstd"],
)
def test_a_bad_archive_is_refused_even_when_skipping_rows(save, data, expected):
    with pytest.raises(InputFileError, match=expected):
        texts(save("f", data))
    with pytest.raises(InputFileError, match=expected):
        read_labelled(save("f", data), skip="bad")
