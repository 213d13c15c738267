"""However a table is saved, both readers give what the clean file gives."""

import csv
import io
import json

import pytest

from presend.files.labelled import read_labelled
from presend.files.messages import read_messages
from presend.files.spreadsheet import write_csv

TEXTS = ["hello, you", 'she said "café"', "NA", "null", "007", "1e5", "TRUE", "text", "a\nb", "=)"]
ROWS = [[text, index % 2] for index, text in enumerate(TEXTS)]
TABLE = [["message", "label"], *ROWS]
OBJECTS = [{"Text": text, "label": bool(label)} for text, label in ROWS]


def delimited(rows, separator=",", **options):
    stream = io.StringIO()
    csv.writer(stream, delimiter=separator, **options).writerows(rows)
    return stream.getvalue()


def assert_reads_as_clean(path):
    assert [row.text for row in read_messages(path)] == TEXTS
    assert [[e.text, e.harmful] for e in read_labelled(path).examples] == ROWS


LAYOUTS = {
    "clean": TABLE,
    "title": [["Messages"], ["Exported", "today"], [], *TABLE],
    "padded title": [["Export", ""], *TABLE],
    "empty rows": [[], TABLE[0], ["", ""], *ROWS[:3], [" "], *ROWS[3:], []],
    "empty columns": [["", text, "", label, ""] for text, label in TABLE],
    "loud header": [[" Comment Text ", "LABEL "], *ROWS],
    "label first": [row[::-1] for row in TABLE],
    "index column": [["", *TABLE[0]], *([index, *row] for index, row in enumerate(ROWS))],
    "trailing separators": [TABLE[0], *([*row, ""] for row in ROWS)],
    "repeated header": [*TABLE[:4], TABLE[0], *TABLE[4:]],
    "no header": ROWS,
    "no header, label first": [row[::-1] for row in ROWS],
}


@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize("layout", LAYOUTS)
def test_delimited_layouts(save, layout, separator):
    assert_reads_as_clean(save("f.csv", delimited(LAYOUTS[layout], separator)))


@pytest.mark.parametrize("layout", LAYOUTS)
def test_workbook_layouts(save_workbook, layout):
    assert_reads_as_clean(save_workbook(Data=LAYOUTS[layout]))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize("name", ["f.tsv", "f.txt", "f"])
def test_encodings_and_suffixes(save, name, encoding):
    assert_reads_as_clean(save(name, delimited(TABLE, "\t"), encoding))


def test_excels_separator_line_and_quotes_on_everything(save):
    assert_reads_as_clean(save("f.csv", "sep=;\n" + delimited(TABLE, ";", quoting=csv.QUOTE_ALL)))


def test_csv_that_we_wrote(save):
    stream = io.StringIO()
    write_csv(stream, TABLE)
    assert_reads_as_clean(save("f.csv", stream.getvalue()))


@pytest.mark.parametrize("name", ["f.json", "f.jsonl", "f"])
@pytest.mark.parametrize(
    "content",
    [
        "\n\n".join(map(json.dumps, OBJECTS)),
        "\n".join(json.dumps(record, indent=2) for record in OBJECTS),
        json.dumps(OBJECTS),
        json.dumps(OBJECTS, indent=2),
        json.dumps({"count": len(OBJECTS), "data": OBJECTS}),
    ],
    ids=["lines", "indented objects", "array", "indented array", "wrapped array"],
)
def test_json(save, name, content):
    assert_reads_as_clean(save(name, content))
