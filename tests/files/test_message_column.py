"""A file with no messages in it must not be scanned and called clean."""

import pytest

from presend.errors import InputFileError
from presend.files.labelled import read_labelled
from presend.files.messages import read_messages


def table(column, values):
    rows = (f"{number},{value},0" for number, value in enumerate(values))
    return "\n".join([f"id,{column},label", *rows])


@pytest.mark.parametrize("name", ["f.csv", "f.txt"])
@pytest.mark.parametrize(
    ("column", "values"),
    [
        ("risk", ["0.5", "-1e-3", "12%"]),
        ("seen", ["2024-03-04T10:00:00Z", "3/4/24 9:05 PM", "4 Mar 2024"]),
        ("ref", ["3f2a9c1e-77b0-4c1d-9a55-0e2d6f1b8a34", "u_17"]),
        ("contact", ["ann@example.com", "https://example.com/ann"]),
        ("read", ["TRUE", "FALSE"]),
        ("judged", ["toxic", "clean"]),
        ("queue", ["open", "closed"] * 3),
        ("spare", ["", ""]),
        ("Display Name", ["Ann Li", "Bob Day"]),
        ("threadId", ["abc", "def"]),
        ("comments", ["12", "0"]),
    ],
)
def test_a_column_of_other_data_is_refused_by_name(save, name, column, values):
    path = save(name, table(column, values))
    for read in (read_labelled, lambda path: list(read_messages(path))):
        with pytest.raises(InputFileError, match=f"{name}: no column is named.*'{column}'"):
            read(path)


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("f.csv", "1,0.5\n2,0.7\n"),
        ("f.csv", "score\n0.5\n0.7\n"),
        ("f", "price,weight,height\n1,2,3\n4,5,6\n"),
        ("f.txt", "user_id,risk\n1,0.5\n2,0.7\n"),
        ("f.jsonl", '{"id": 1, "risk": 0.5}\n'),
    ],
)
def test_so_are_numbers_in_other_layouts(save, name, content):
    with pytest.raises(InputFileError, match=r"no (column is named|header names)"):
        list(read_messages(save(name, content)))


@pytest.mark.parametrize("values", [["hi", "42", "7"], ["😀", ":)"], ["你好"], ["may I", "2 late"]])
def test_a_column_of_text_is_still_found(save, values):
    assert [row.text for row in read_messages(save("f.csv", table("said", values)))] == values


@pytest.mark.parametrize(("column", "asked"), [("message", None), ("score", "score")])
def test_a_named_column_may_hold_anything(save, column, asked):
    assert [row.text for row in read_messages(save("f.csv", table(column, "12")), asked)] == [*"12"]
