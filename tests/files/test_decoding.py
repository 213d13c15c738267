import io

import pytest

from presend.errors import InputFileError
from presend.files.decoding import decode, decode_lines

TEXT = "message\r\ncafé “naïve” €5\r\n"
PAST_FIRST_BLOCK = b"plain\n" * 30_000


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_each_encoding_gives_the_same_text(encoding):
    assert decode(TEXT.encode(encoding), "f") == TEXT


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
def test_unmarked_utf16_need_not_be_latin(encoding):
    assert decode("привет\nмир\n".encode(encoding), "f") == "привет\nмир\n"


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
def test_the_first_accent_may_come_late(encoding):
    assert decode(PAST_FIRST_BLOCK + "café".encode(encoding), "f").endswith("\ncafé")


@pytest.mark.parametrize("padding", range(65_530, 65_538))
def test_block_edges_split_no_character_or_line_ending(padding):
    lines = ["a" * padding + "😀\r\n", "b\r", "c\u2028d"]
    assert list(decode_lines(io.BytesIO("".join(lines).encode()), "f")) == lines


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        ("café\nok\n".encode() + b"bad \xff\xfe\xfd\n", "line 3: byte 0xFF isn't valid UTF-8"),
        ("é\r".encode() + b"\xff", "line 2: byte 0xFF"),
        ("é\n".encode() + b"cut \xf0\x9f", "line 2: byte 0xF0"),
        (b"caf\xe9\n" + PAST_FIRST_BLOCK + "café".encode(), "line 30002: this line is UTF-8"),
        (b"one\ntwo\x00\x01\x02", "line 2: there is a NUL byte"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", r"line 1: .*\.xls"),
        ("ab".encode("utf-16")[:-1], "isn't valid UTF-16"),
    ],
    ids=["broken", "after CR", "cut short", "mixed", "binary", "xls", "odd UTF-16"],
)
def test_what_is_not_text_names_its_line(data, expected):
    with pytest.raises(InputFileError, match=expected):
        decode(data, "f")
