import pytest

from presend.dictionary.editing import ordinary_words_caught, with_entries, without_term
from presend.dictionary.entry import Entry
from presend.errors import InputFileError, SettingsError
from presend.files.word_file import read_entries, write_entries
from presend.files.word_list import read_word_list


@pytest.mark.parametrize(
    ("pattern", "caught", "spared"),
    [
        ("glorp*", ["glorp", "glorpington", "gl0rpington", "glooorpy", "gl*rp"], ["unglorp"]),
        ("*glorp", ["megaglorp"], ["glorpington"]),
        ("*glorp*", ["xglorpx"], ["glor p x", "gloria"]),
        ("gl*rp", ["glarp", "glrp"], ["glarpo"]),
        ("glorp* off", ["glorpington off"], ["glorpington"]),
    ],
)
def test_wildcards(finder, pattern, caught, spared):
    find = finder(pattern)
    assert [find(word) for word in caught] == [[(pattern, word)] for word in caught]
    assert [word for word in spared if find(word) == [(pattern, word)]] == []


def test_an_allowed_phrase_covers_only_itself(finder):
    find = finder("dick", Entry("Moby Dick", rule="allow"))
    assert find("reading MOBY-DICK") == []
    assert find("moby dick is long, you dick") == [("dick", "dick")]


def test_an_exact_word_takes_no_endings(finder):
    find = finder(Entry("glorp", rule="exact"))
    assert (find("glorps"), find("gl0rp")) == ([], [("glorp", "gl0rp")])


def test_a_disguised_word_counts_only_in_disguise(finder):
    find = finder(Entry("glorp", rule="disguised"))
    assert (find("glorp"), find("gl*rp")) == ([], [("glorp", "gl*rp")])


def test_an_ignored_phrase_does_not_hide_a_word_inside_it(finder):
    assert finder("glorp", Entry("oh glorp", severity="mild"))("oh glorp") == [("glorp", "glorp")]


def test_a_written_file_reads_back_the_same():
    entries = [
        Entry("=sum", "spam", "mild", "exact", ("a, b", 'say "x"'), "note; one", True),
        Entry("Moby Dick", rule="allow"),
        Entry("🐍"),
    ]
    data = write_entries(entries)
    assert read_entries(data, "words.csv") == entries
    assert b"\n=sum" not in data


@pytest.mark.parametrize(
    "data",
    [
        b"term,category,severity\nglorp,insult,severe\ncaf\xc3\xa9 rat,self_harm,mild\n",
        b"Our list\r\n\r\n Word ;Severity;CATEGORY\r\nglorp;Severe;Insult\r\n"
        b";;\r\ncaf\xe9 rat;MILD;Self-harm",
        "term\tcategory\tseverity\nglorp\tinsult\tsevere\ncafé rat\tself harm\tmild\n".encode(
            "utf-16"
        ),
    ],
)
def test_a_file_as_a_spreadsheet_saves_it(data):
    expected = [Entry("glorp", "insult", "severe"), Entry("café rat", "self_harm", "mild")]
    assert read_entries(data, "words.csv") == expected


def test_a_plain_list_keeps_every_line():
    entries = read_entries(b"# ours\nglorp\nNA\nword\n007\n\nglorp\ntwo words\n", "list.txt")
    assert [entry.term for entry in entries] == ["glorp", "NA", "word", "007", "two words"]


def test_a_plain_list_does_not_soften_a_listed_word():
    listed = [Entry("glorp", "hate", "severe", "exact")]
    assert read_word_list(b"glorp\n", "list.txt", listed=listed).entries == listed


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("blarg,insult,awful,", "the severity 'awful' is not one of mild, strong, severe"),
        ("blarg,insult,mild,maybe", "the rule 'maybe'"),
        (",insult,mild,", "the term is empty"),
        ("*,insult,mild,", "needs at least 3 letters"),
        ("a*b*,insult,mild,", "needs at least 3 letters"),
        ("(a+)+$ !!,insult,mild,", "no letter, digit or emoji"),
        ("x" * 101 + ",insult,mild,", "over 100 characters"),
        ("a " * 21 + ",insult,mild,", "more than 20 words"),
        ("GLORP,insult,mild,", "also on line 2"),
        ("blarg,insult,mild,,extra", "column with no header"),
        ('"blarg,insult,mild,', "quote"),
    ],
)
def test_a_bad_row_is_refused_with_its_line(row, cause):
    data = f"term,category,severity,rule\nglorp,insult,strong,\n{row}\n".encode()
    with pytest.raises(InputFileError, match=r"words\.csv, line 3") as refusal:
        read_entries(data, "words.csv")
    assert cause in str(refusal.value)


def test_a_teams_own_column_is_kept_in_the_note():
    entries = read_entries(b"term,Added by,note\nglorp,mod 7,see ticket\n", "words.csv")
    assert entries == [Entry("glorp", note="see ticket; added_by: mod 7")]


def test_a_misspelled_column_is_refused():
    with pytest.raises(InputFileError, match="'severty' is unknown"):
        read_entries(b"term,severty\nglorp,mild\n", "words.csv")


def test_adding_a_listed_term_changes_it_in_place():
    entries = [Entry("glorp", also=("glurp",)), Entry("blarg")]
    changed = with_entries(entries, [Entry("GLORP", severity="mild")])
    assert changed == [Entry("GLORP", severity="mild", also=("glurp",)), Entry("blarg")]


def test_removing_a_term_or_one_spelling():
    entries = [Entry("glorp", also=("glurp",))]
    assert without_term(entries, "Glurp", allowed=False) == [Entry("glorp")]
    assert without_term(entries, "glorp", allowed=False) == []
    with pytest.raises(SettingsError, match="not listed"):
        without_term(entries, "glorp", allowed=True)


def test_the_preview_names_ordinary_words_and_heeds_allowed_ones(starter_bundle):
    allowed = [Entry("cocktail", rule="allow")]
    caught = ordinary_words_caught(
        [Entry("cock*"), Entry("glorp")], allowed, starter_bundle.english
    )
    assert {"cockpit", "cockroach"} <= set(caught["cock*"])
    assert "cocktail" not in caught["cock*"]
    assert "glorp" not in caught
