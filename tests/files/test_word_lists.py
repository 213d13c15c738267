import io
import json

import pytest
from openpyxl import Workbook

from presend.dictionary.entry import Entry
from presend.errors import InputFileError
from presend.files.word_file import read_entries, write_entries
from presend.files.word_list import read_word_list
from presend.text.english import English

ENGLISH = English.from_lemmas({word: word for word in ("bitch", "batch", "fuck", "ass")})


def read(text, name="list.txt", listed=(), **options):
    return read_word_list(text.encode(), name, listed, ENGLISH, **options)


def terms(text, name="list.txt"):
    found = read(text, name)
    assert found.bad_rows == []
    return [entry.term for entry in found.entries]


@pytest.mark.parametrize(
    "text",
    [
        "glorp, snarf off, blarg",
        "glorp,snarf off,\r\nblarg,\r\n",
        "# ours, not theirs\nglorp; snarf off; blarg\n",
        "glorp\tsnarf off\tblarg",
        '"glorp", "snarf off", "blarg"',
        "'glorp', 'snarf off', 'blarg'",
        "## Insults\n- glorp\n- snarf off\n- blarg\n",
        "1. glorp\n2. snarf off\n3. blarg\n",
        '["glorp", " snarf off ", "", "blarg"]',
        '{"version": 2, "words": ["glorp", "snarf off", "blarg"]}',
        '[{"word": "glorp"}, {"Text": "snarf off"}, {"term": "blarg", "id": 3}]',
        '{"word": "glorp"}\n{"word": "snarf off"}\n{"word": "blarg"}\n',
        "text\nglorp\nsnarf off\nblarg\n",
        ",Keyword\n0,glorp\n1,snarf off\n2,blarg\n",
        "text,word,team\na,glorp,x\nb,snarf off,x\nc,blarg,x\n",
    ],
)
def test_each_format_gives_the_same_terms(text):
    assert terms(text) == ["glorp", "snarf off", "blarg"]


def test_a_comma_list_may_hold_a_headers_name_or_a_categorys():
    assert terms("glorp, sexual, text, blarg") == ["glorp", "sexual", "text", "blarg"]


def test_a_number_in_json_is_a_term_as_typed():
    assert terms('[1312, "007"]') == ["1312", "007"]


@pytest.mark.parametrize(
    "text",
    [
        "glorp,insult,severe\n",
        "glorp,2\nblarg,3\n",
        "glorp,es\nblarg,es\nsnarf,es\n",
        "slang,meaning\nglorp,a fool\nblarg,a bore\nsnarf,a thief\n",
    ],
)
def test_a_table_with_no_header_is_not_taken_for_a_comma_list(text):
    with pytest.raises(InputFileError, match="line 1: this looks like a table"):
        read(text)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('["glorp",\n"blarg",]', "line 2: this isn't valid JSON"),
        ('{"en": ["glorp"], "es": ["blarg"]}', "its keys: 'en', 'es'"),
        ('{"whitelist": ["glorp"]}', "isn't clear which key"),
        ("[" * 100_000, "nested too deeply"),
    ],
    ids=["comma", "two-arrays", "allowed-words", "deep"],
)
def test_json_that_is_broken_or_ambiguous_is_refused(text, cause):
    with pytest.raises(InputFileError, match=cause):
        read(text)


def test_discord_rules():
    keywords = {
        "keyword_filter": ["glorp*", "*snarf off*", "*🐍*", "*chat.gg/*"],
        "allow_list": ["glorpington"],
        "regex_patterns": ["blarg+"],
    }
    rules = [
        {"name": "Ours", "enabled": True, "trigger_type": 1, "trigger_metadata": keywords},
        {"name": "Old", "enabled": False, "trigger_metadata": {"keyword_filter": ["zorb"]}},
        {"name": "Built in", "trigger_type": 4, "trigger_metadata": {"presets": [1, 3]}},
        {"triggerMetadata": {"keywordFilter": ["florb"]}},
    ]
    found = read(json.dumps(rules))
    assert found.entries == [
        *map(Entry, ["glorp*", "*snarf off*", "🐍"]),
        Entry("glorpington", rule="allow"),
        Entry("florb"),
    ]
    assert found.patterns == [
        """Left out "*chat.gg/*" (rule 'Ours', keyword_filter 4): it is a link pattern.""",
        """Left out "blarg+" (rule 'Ours', regex_patterns 1): it is a regular expression.""",
    ]
    for said in ("'*🐍*' was read as '🐍'", "'Old' is not enabled", "'Built in' uses Discord's"):
        assert said in " ".join(found.remarks)
    assert read(json.dumps(rules[0])).entries == found.entries[:-1]


def grades(found):
    return [(entry.category, entry.severity) for entry in found.entries]


GRADED = """text,category_1,category_2,severity_rating,severity_description
glorp,sexual orientation / gender,,2.8,Severe
blarg,sexual anatomy,other / general insult,1.2,Mild
snarf,animal references,,2,
"""


def test_another_filters_columns_give_the_category_and_severity():
    found = read(GRADED)
    assert grades(found) == [("hate", "severe"), ("sexual", "mild"), ("profanity", "strong")]
    assert found.entries[2].note == "category_1: animal references; severity_rating: 2"


def test_the_options_come_before_another_filters_columns():
    assert grades(read(GRADED, category="spam", severity="strong")) == [("spam", "strong")] * 3


def test_spellings_between_bars_with_letters_that_may_repeat():
    items = [
        {"id": "g", "match": "glo*rp|glurp", "severity": 4, "exceptions": ["*ington"]},
        {"id": "b", "match": "blarg", "severity": 1, "tags": ["racial"]},
    ]
    found = read(json.dumps(items))
    assert found.entries == [
        Entry("glorp", severity="severe", also=("glurp",)),
        Entry("blarg", "hate", "mild", note="tags: racial"),
    ]
    assert "a scale from 1 (mild) to 4 (severe)" in found.remarks[0]


def test_ratings_as_spreadsheets_write_them():
    found = read(
        "text;severity_rating\nglorp;2,8\nblarg;1.2E+00\nsnarf;３．０\nzorb;n/a\nTotal;7\n"
    )
    assert [entry.severity for entry in found.entries[:4]] == ["severe", "mild", "severe", "strong"]
    assert "The rating of 'zorb' can't be read" in found.remarks[1]


def test_a_header_alone_is_not_a_comma_list():
    assert terms("text,canonical_form_1,category_1\n") == []


def test_the_one_sheet_with_a_term_column_is_read():
    book, stream = Workbook(), io.BytesIO()
    book.active.append(["Ask before you change this list"])
    sheet = book.create_sheet("Ours")
    sheet.append(["Word"])
    sheet.append(["glorp"])
    book.save(stream)
    found = read_word_list(stream.getvalue(), "list.xlsx")
    assert found.entries == [Entry("glorp")]
    assert "Only the sheet 'Ours' was read" in found.remarks[0]


def test_a_no_break_space_is_a_space():
    assert read("snarf\xa0off\n").entries == [Entry("snarf off")]


def test_language_codes():
    english, other = read("word,language\nglorp,en-GB\nblarg,es\n").entries
    assert english == Entry("glorp", english_only=True)
    assert other == Entry("blarg", note="language_code: es")


def test_rows_for_one_term_are_merged_and_match_all_that_each_did():
    found = read("term,severity,rule\nsnarf-off,mild,exact\nSnarf off,severe,\nSNARF-OFF,mild,\n")
    assert found.entries == [Entry("snarf-off", severity="severe", also=("Snarf off",))]
    assert "'Snarf off' (line 3) was merged with 'snarf-off' (line 2)" in found.remarks[0]


@pytest.mark.parametrize(
    ("text", "places"),
    [
        (
            'term,severity\n"one,mild\nglorp,mild\ntwo,3\n,mild\nsix,mild,x\n"blarg",severe\n',
            ["line 2", "line 4", "line 5", "line 6"],
        ),
        ('glorp\n"one\n!!!\ntwo, three\nblarg\n', ["line 2", "line 3", "line 4"]),
        ('["glorp", null, ["one"], {"id": 1}, "blarg"]', ["item 2", "item 3", "item 4"]),
    ],
)
def test_every_bad_row_is_named_and_hides_no_good_one(text, places):
    found = read(text)
    assert [row.split(":")[0] for row in found.bad_rows] == [f"list.txt, {p}" for p in places]
    assert [entry.term for entry in found.entries] == ["glorp", "blarg"]


PATTERNS = {
    "a regular expression": r"\d{2,4} \bglorp\b gl[o0]rp [a-z]+orp glorp(s|ed) glorp.* colou?r "
    r"(?i)glorp ^glorp$ /glorp/i g+l+o+r+p fu+ck glorp|blarg snarf\s+off glorp(ing)?",
    "a link pattern": r"https?:// http:// https://* www.* .com *.ru *glorp.gg/* ://",
    "a masked spelling": "b*tch f**k a** *f*ck* F*CK f*c*k s*n*r*f",
}


@pytest.mark.parametrize(
    ("pattern", "kind"), [(p, kind) for kind, some in PATTERNS.items() for p in some.split()]
)
@pytest.mark.parametrize("form", ["{}\nzorb\n", "{}, zorb"])
def test_a_pattern_is_left_out_and_named(pattern, kind, form):
    found = read(form.format(pattern))
    assert found.entries == [Entry("zorb")]
    [line] = found.patterns
    assert line.startswith(f'Left out "{pattern}" (line 1): it is {kind}')


@pytest.mark.parametrize(
    "term",
    "a$$ bi+ch sh!+ d|ck b\\!tch s.o.b. asl? 18+ c++ gl*rp *glorp* glorp.com [deleted]".split(),  # noqa: SIM905
)
def test_leetspeak_wildcards_and_site_names_are_terms(term):
    assert terms(f"{term}\nzorb\n") == [term, "zorb"]


def test_a_stored_file_keeps_what_an_import_leaves_out():
    entries = [Entry("b*tch"), Entry("http?://"), Entry(r"\d{3}", also=("gl[o0]rp",)), Entry("xx")]
    stored = write_entries(entries)
    assert read_entries(stored, "flag_words.csv") == entries
    assert read_word_list(stored, "export.csv", entries, ENGLISH).entries == entries


def test_what_could_not_be_stored_is_mended_or_refused():
    items = [{"word": "glorp \ud83d"}, {"word": "blarg", "note": "x" * 200_000}]
    found = read(json.dumps(items))
    assert "too long" in found.bad_rows[0]
    assert read_entries(write_entries(found.entries), "flag_words.csv") == [Entry("glorp \ufffd")]


def test_terms_that_would_be_stored_alike_are_merged():
    items = [{"word": "snarf\0off", "severity": "mild"}, {"word": "snarf off"}]
    entries = read(json.dumps(items)).entries
    assert read_entries(write_entries(entries), "flag_words.csv") == entries
    assert len(entries) == 1
