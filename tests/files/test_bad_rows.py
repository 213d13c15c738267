import re

import pytest

from presend.errors import InputFileError
from presend.files.labelled import read_labelled

CSV = f'text,label\na,0\nb,\nc,eh\nhi, you,1\n"so" she said,0\n{"x" * 30_000},1\nd,1\n'
JSON_LINES = (
    '{"text": "a",\n{"text": "a", "label": 0}\n{"text": "b"}\n{"label": 1}\n[1]\n'
    '{"text": "c", "label": [1]}\n{"text": "d", "label": 1}\n'
)


def refusal(path, **options):
    with pytest.raises(InputFileError) as raised:
        read_labelled(path, **options)
    return str(raised.value)


def numbers(report):
    return [int(number) for number in re.findall(r"\n  \w+ (\d+):", report)]


@pytest.mark.parametrize(
    ("name", "content", "bad"),
    [("f.csv", CSV, [3, 4, 5, 6, 7]), ("f.jsonl", JSON_LINES, [1, 3, 4, 5, 6])],
    ids=["csv", "jsonl"],
)
def test_every_kind_is_reported_at_once_and_can_be_skipped(save, name, content, bad):
    path = save(name, content)
    assert (numbers(refusal(path)), refusal(path).endswith("--skip-bad-rows.")) == (bad, True)
    others = [number for number in bad if number != 3]
    assert numbers(refusal(path, skip="unlabelled")) == others
    labelled = read_labelled(path, skip="bad")
    assert [(e.text, e.harmful) for e in labelled.examples] == [("a", False), ("d", True)]
    assert labelled.notes[0].endswith("Skipped 1 unlabelled row: line 3.")
    assert numbers(labelled.notes[1]) == others


@pytest.mark.parametrize(
    "content", ["text,spam,hate\na,,\nb,1,\n", "id,text,judged\n1,a,\n2,b,toxic\n"]
)
def test_unlabelled_rows_without_a_named_label_column(save, content):
    [example] = read_labelled(save("f.csv", content), skip="unlabelled").examples
    assert (example.text, example.harmful) == ("b", True)


def test_a_long_report_groups_rows_by_cause(save):
    report = refusal(save("f.csv", "text,label\n" + "a,\n" * 400 + "b,0\nc,eh\nd,0\ne,eh\n"))
    assert "402 bad rows:\n  lines 2-401: 'label' is empty" in report
    assert "\n  lines 403, 405: 'eh'" in report


def test_an_open_quote_is_reported_with_earlier_rows_and_never_skipped(save):
    path = save("f.csv", 'text,label\na,0\nb,eh\n"open,1\nc,0\n')
    assert re.search(r"line 3: 'eh'.*\n.*line 4: a cell opens", refusal(path))
    assert "line 4: a cell opens" in refusal(path, skip="bad")


def test_skipping_every_row_is_an_error(save):
    assert "2 bad rows" in refusal(save("f.csv", "text,label\na,\nb,\n"), skip="bad")


def test_short_messages_in_the_label_column_are_not_quoted(save):
    path = save("f.csv", "text,label\n0,miss you\n1,meet me at my place\n0,miss me\n")
    assert "miss" not in refusal(path)
    assert "miss" not in read_labelled(path, harmful_labels=["1"]).harmless_note


def test_the_labels_taken_for_harmless_are_listed(save):
    path = save("f.csv", "text,label\na,Kept\nb,removed\nc,banned for good\nd,kept\n")
    note = read_labelled(path, harmful_labels=["removed"]).harmless_note
    assert note.endswith("for harmless: 'Kept' (2 rows), 'banned for good' (1 row).")
