import io
import tracemalloc
from pathlib import Path

import pytest

from presend.errors import InputFileError
from presend.files.messages import MessageRow, read_messages


def texts(path, column=None):
    return [row.text for row in read_messages(path, column)]


@pytest.mark.parametrize(
    "lines",
    [
        ["message", "hello, you", '"quoted"', '"open', "a;b|c"],
        ["text, me later", "well, yes", "oh, no"],
        ["well,yes", "oh,no"],
        ['{"a": 1} is JSON', "this isn't", "nor this"],
        ["[10:02] hi", "'=)", " padded "],
    ],
)
def test_plain_lines_stay_whole(save, lines):
    assert texts(save("f.txt", "\r\n".join(lines))) == lines


@pytest.mark.parametrize(
    ("name", "content", "expected"),
    [
        ("f.csv", 'message\nhi, you\n"a, b"\ntext\n', ["hi, you", "a, b", "text"]),
        ("f.csv", "Export\n\nmessage\nhi; you\n", ["hi; you"]),
        ("f.csv", "hi, you\nhello\nwell, no\n", ["hi, you", "hello", "well, no"]),
        ("f.csv", "1,hi\n2,hello\n", ["hi", "hello"]),
        ("f.csv", "id,user,said\n1,ann,hi\n", ["hi"]),
        ("f.csv", 'id, message\n1, "a, b"\n2, c\n', ["a, b", "c"]),
        ("f.csv", "id,message,label\n1,hi,0\n2\n", ["hi", ""]),
        ("f.tsv", 'message\nhi, you\n"so" she said\n', ["hi, you", '"so" she said']),
        ("f.jsonl", '"hi"\n""\n"\\ud83d"\n', ["hi", "", "\ufffd"]),
        ("f.jsonl", '{"text": 1e5}\n{"text": null, "x": [1]}\n{}\n', ["1e5", ""]),
        ("f.jsonl", '{"text": %s}' % ("9" * 5000), ["9" * 5000]),
        ("f.json", '["a", "b"]', ["a", "b"]),
        ("f.json", '{"messages": ["a", "b"]}', ["a", "b"]),
        ("f.json", '{"message": "a", "files": [{"text": "b"}]}', ["a"]),
    ],
    ids=lambda value: str(value)[:30],
)
def test_small_files(save, name, content, expected):
    assert texts(save(name, content)) == expected


@pytest.mark.parametrize("row", ["{}\t1", "1\t{}"])
def test_unquoted_tsv_keeps_its_quote_marks(save, row):
    messages = ['"whole"', '"open', "plain", 'close"', '"so" she said', '5" nail', '"last']
    header = row.replace("1", "id").format("message")
    assert texts(save("f.tsv", "\n".join([header, *map(row.format, messages)]))) == messages


def test_rows_line_up_with_the_file(save):
    rows = list(read_messages(save("f.csv", 'id,message\n1,"a\nb"\n\n,\n2,\n3,c\n')))
    assert rows == [
        MessageRow(2, "a\nb", {"id": "1"}),
        MessageRow(6, "", {"id": "2"}),
        MessageRow(7, "c", {"id": "3"}),
    ]


def test_ids_senders_and_times_are_kept_and_nothing_else(save):
    kept = ["ID", "message_id", "senderId", "userid", "id_str", "Chat UUID", "author", "sent_at"]
    header = ",".join([*kept, "paid", "email", "text"])
    [row] = read_messages(save("f.csv", f"{header}\n{'007,' * 10}hi\n"))
    assert row.ids == dict.fromkeys(kept, "007")


def test_json_ids_keep_their_type_and_every_digit(save):
    content = (
        '{"id": 12345678901234567890, "author": {"id": "07", "name": "Ann"}, "text": "a"}\n'
        '{"text": "b"}\n'
    )
    assert [row.ids for row in read_messages(save("f.jsonl", content))] == [
        {"id": 12345678901234567890, "author.id": "07"},
        {"id": None, "author.id": None},
    ]


def test_a_named_column_wins(save):
    assert texts(save("f.csv", "Title\nmessage,What Was Said\na,b\n"), "what_was_said") == ["b"]


@pytest.mark.parametrize(
    "content", [b"a, b\nc\n", b'id,message\n1,"a, b"\n2,c\n', b'"a, b"\n"c"\n', b'["a, b", "c"]']
)
def test_standard_input(monkeypatch, content):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(content)))
    assert texts(Path("-")) == ["a, b", "c"]


def test_workbook_cells_read_as_typed(save_workbook):
    rows = [["message"], [7], [1.5], [True], ["a_x000D_b"]]
    path = save_workbook(About=[["Made on Monday"]], Data=rows)
    assert texts(path) == ["7", "1.5", "TRUE", "a\rb"]


def test_two_sheets_of_messages_are_refused(save_workbook):
    rows = [["message"], ["hi"]]
    with pytest.raises(InputFileError, match="'May', 'June'"):
        texts(save_workbook(May=rows, June=rows))


@pytest.mark.parametrize(
    ("name", "header", "row"),
    [
        ("f.csv", "id,text\n", "1,%s\n"),
        ("f.tsv", "id\ttext\n", "1\t%s\n"),
        ("f.jsonl", "", '{"text": "%s"}\n'),
        ("f.txt", "", "%s\n"),
    ],
)
def test_memory_does_not_grow_with_the_file(save, name, header, row):
    path = save(name, header + row % ("é" + "a" * 500) * 10_000)
    tracemalloc.start()
    try:
        assert sum(1 for _ in read_messages(path)) == 10_000
        assert tracemalloc.get_traced_memory()[1] < path.stat().st_size / 2
    finally:
        tracemalloc.stop()
