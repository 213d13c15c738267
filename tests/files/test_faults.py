"""A file that can't be read as meant is an InputFileError, never a misread or a traceback."""

from contextlib import suppress

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from presend.errors import InputFileError
from presend.files.labelled import read_labelled
from presend.files.messages import read_messages

READERS = [read_labelled, lambda path: list(read_messages(path))]
PIECES = ["message", "label", "id", "spam", "sep=", *'a01 ,,;\t\t""\n\n\r[]{}:é']


@pytest.mark.parametrize("read", READERS, ids=["labelled", "messages"])
@pytest.mark.parametrize(
    ("name", "content", "expected"),
    [
        ("f.csv", " \n\n", "the file is empty"),
        ("f.csv", "text,label\n", "has no messages"),
        ("f.csv", "text,label\na,0\nhi, you,1\n", "line 3: this row splits"),
        ("f.csv", "label,text\n0,a\n1,hi, you\n", "line 3: this row splits"),
        ("f.csv", "label,text,note\n0,a,\n1,hi,you,\n", "line 3: this row splits"),
        ("f.csv", "label,text,note\n0,a\n1,hi, you\n", "line 3: this row splits"),
        ("f.csv", "label,text,\n0,a,\n1,hi, you\n", "line 3: this row splits"),
        ("f.csv", 'text,label\n"open,0\nb,1\n', "line 2: a cell opens with a quote"),
        ("f.csv", "text,label\n" + "a" * 200_000 + ",0\n", "line 2: a cell is over"),
        ("f.csv", "text,Text,label\na,b,0\n", "line 2: 'text' is there twice"),
        ("f.csv", "body,content,label\na,b,0\n", "both 'body' and 'content'.*--column"),
        ("f.csv", "a,b,c\nd,e,f\n", "line 1: no header names"),
        ("f.csv", "label\n0\n1\n", "no column is named for the messages"),
        ("f.csv", "hi\ntext\nyo\n", "line 2: this could be a header under a title, or a message"),
        ("f.jsonl", '{"text": "a", "label": 0}\n{"text": \n', "line 2: this isn't valid JSON"),
        ("f.jsonl", '{"text": "a", "label": 0}\n{"label": 0}\n', "line 2: there is no 'text'"),
        ("f.jsonl", '{"text": ["a"], "label": 0}\n', "line 1: 'text' holds an array"),
        ("f.json", '[\n{"text": "a"},\n{"text" "b"}]', "line 3: this isn't valid JSON"),
        ("f.json", '[["a", 0]]', "item 1: expected a JSON object or a string"),
        ("f.json", "[" * 100_000, "nested too deeply"),
        ("f.json", "[]", "has no messages"),
        ("f.xls", b"\xd0\xcf\x11\xe0" + bytes(100), "old Office file"),
        ("f.xls", "<html><table>", "neither a real workbook nor CSV"),
        ("f.xlsx", b"PK\x03\x04" + bytes(100), "damaged workbook"),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_the_error_names_file_and_cause(save, read, name, content, expected):
    with pytest.raises(InputFileError, match=f"{name}.*{expected}"):
        read(save(name, content))


@pytest.mark.parametrize("read", READERS, ids=["labelled", "messages"])
@pytest.mark.parametrize("name", ["missing.csv", "."])
def test_a_path_that_is_no_file(tmp_path, read, name):
    with pytest.raises(InputFileError, match="can't be read"):
        read(tmp_path / name)


def test_a_missing_column_lists_those_there_are(save):
    with pytest.raises(InputFileError, match=r"no column 'said'.*'id', 'text'"):
        list(read_messages(save("f.csv", "id,text\n1,a\n"), "said"))


@settings(deadline=None, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    name=st.sampled_from(["f.csv", "f.tsv", "f.txt", "f.json", "f"]),
    content=st.binary() | st.lists(st.sampled_from(PIECES), max_size=40).map("".join),
)
def test_nothing_else_is_ever_raised(save, name, content):
    for read in READERS:
        with suppress(InputFileError):
            read(save(name, content))
