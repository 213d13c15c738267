import json

import pytest

from presend.errors import InputFileError
from presend.files.labelled import read_labelled
from presend.files.messages import read_messages


def texts(save, content, column=None):
    content = content if isinstance(content, str) else json.dumps(content)
    return [row.text for row in read_messages(save("f.json", content), column)]


@pytest.mark.parametrize(
    ("content", "column", "expected"),
    [
        ([{"a": {"B c": "x"}}, {"a": None}], "A.b_c", ["x", ""]),
        ([{"a": [{"b": "x"}]}, {"a": []}], "a.0.b", ["x", ""]),
        ([{"a": [{"b": "x"}]}], "a[0].b", ["x"]),
        ([{"a.b": "x", "a": {"b": "y"}}], "a.b", ["x"]),
        ({"a": {"b": "x"}, "files": [{"text": "y"}]}, "a.b", ["x"]),
        ({"data": [{"a": {"b": "x"}}]}, "a.b", ["x"]),
        ({"data": {"items": [{"said": "x"}, {"said": "y"}]}}, "data.items.said", ["x", "y"]),
        ({"data": {"items": [{"text": "x"}]}, "ok": True}, None, ["x"]),
        ({"users": [{"id": 1}], "messages": [{"text": "x"}]}, None, ["x"]),
        ('{"a": {"b": "x"}}\n{"a": {"b": "y"}}\n', "a.b", ["x", "y"]),
    ],
)
def test_paths_and_wrappers(save, content, column, expected):
    assert texts(save, content, column) == expected


def test_a_path_whose_first_values_are_null(save):
    assert texts(save, [{"a": {"b": None}}] * 300 + [{"a": {"b": "x"}}], "a.b")[-1] == "x"


def test_labels_by_path(save):
    path = save("f.jsonl", '{"event": {"said": "x"}, "review": {"bad": true}}\n')
    [example] = read_labelled(path, "event.said", "review.bad").examples
    assert (example.text, example.harmful) == ("x", True)


@pytest.mark.parametrize(
    ("content", "column", "expected"),
    [
        ([{"id": 1, "a": {"b": "x"}}], None, r"no column is named for the messages.*'a\.b'"),
        ([{"a": {"b": "x"}}], "a.c", r"there is no column 'a\.c'.*'a\.b'"),
        ([{"a": {"b": "x"}}, {"a": {"c": "y"}}], "a.b", r"item 2: there is no 'a\.b' key"),
        ([{"a": ["x"]}], "a.1", r"there is no column 'a\.1'"),
        ([{"message": {"text": "x"}}], None, r"'message' holds an object.*--column"),
        ('[{"a": {"b": "x", "b": "y"}}]', "a.b", "is there twice"),
    ],
)
def test_faults(save, content, column, expected):
    with pytest.raises(InputFileError, match=expected):
        texts(save, content, column)
