import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from presend.files.delimited import read_rows
from presend.files.spreadsheet import escape_cell, unescape_cell, write_csv

AWKWARD_TEXT = st.text("ab '\"=+-@,;|\t\r\né")


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1", "@SUM(A1)", "\tx", "\rx", "  =1", "＝1"])
def test_formulas_are_escaped(text):
    assert escape_cell(text) == "'" + text


@pytest.mark.parametrize("text", ["", "hello", "'tis", "a=b"])
def test_other_text_is_left_alone(text):
    assert escape_cell(text) == unescape_cell(text) == text


@given(AWKWARD_TEXT)
def test_unescape_is_the_exact_inverse(text):
    assert unescape_cell(escape_cell(text)) == text


def test_numbers_stay_numbers_and_every_separator_is_quoted():
    stream = io.StringIO()
    write_csv(stream, [[-1.5, None, "-1", "a;=b", "nul\0"]])
    assert stream.getvalue() == '-1.5,,\'-1,"a;=b",nul\ufffd\n'


@given(st.lists(st.tuples(AWKWARD_TEXT, AWKWARD_TEXT, st.just("x")).map(list)))
def test_what_is_written_reads_back(rows):
    table = [["id", "message", "label"], *rows]
    stream = io.StringIO()
    write_csv(stream, table)
    assert [row.cells for row in read_rows(stream.getvalue(), "f", table[0])] == table
