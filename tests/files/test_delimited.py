import pytest

from presend.errors import InputFileError
from presend.files.delimited import Row, read_rows


def cells(text):
    return [row.cells for row in read_rows(text, "f", ["term", "severity"])]


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("separator", [",", ";", "\t", "|", ", "])
def test_separators_and_line_endings(separator, ending):
    text = f'term{separator}severity{ending}"a, b; c"{separator}mild{ending}'
    assert cells(text) == [["term", "severity"], ["a, b; c", "mild"]]


def test_rows_are_numbered_by_their_first_line():
    rows = list(read_rows('sep=;\na,b;c\n\n;\n"d\ne";f\ng;h', "f"))
    assert rows == [Row(2, ["a,b", "c"]), Row(5, ["d\ne", "f"]), Row(7, ["g", "h"])]


def test_a_known_header_outweighs_commas_in_the_cells():
    assert cells("Words, all, ours\nTerm;Severity\na,b,c;x\n")[-1] == ["a,b,c", "x"]


def test_one_semicolon_does_not_make_a_separator():
    assert cells("term\nfoo\nbar;baz\nqux\n")[2] == ["bar;baz"]


@pytest.mark.parametrize("rest", ["", '"closed",y\n'])
def test_an_unclosed_quote_names_the_line_that_opens_it(rest):
    with pytest.raises(InputFileError, match="f, line 2: a cell opens with a quote"):
        cells('term,severity\n"open,x\nnext,y\n' + rest)


def test_an_overlong_cell_names_its_line():
    with pytest.raises(InputFileError, match="line 2: a cell is over 131,072"):
        cells("term,severity\n" + "a" * 200_000 + ",x\n")
