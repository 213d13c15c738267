import pytest

from presend.errors import InputFileError
from presend.files.example import Example
from presend.files.labelled import read_labelled


def verdicts(path, **options):
    return [example.harmful for example in read_labelled(path, **options).examples]


@pytest.mark.parametrize(
    ("harmless", "harmful"),
    [
        ("0", "1"),
        ("0.0", "1,00"),
        ("0E+00", "１"),
        (" No", "YES "),
        ("n", "Y"),
        ("False", "TRUE"),
        ("Appropriate", "Inappropriate"),
        ("appropriate", "Potentially  Inappropriate"),
        ("ok", "potentially_inappropriate"),
        ("400", "401"),
        ("400", "402"),
        ("ham", "spam"),
        ("non-toxic", "toxic"),
        ("clean", "Self harm"),
    ],
)
def test_label_spellings(save, harmless, harmful):
    assert verdicts(save("f.csv", f"text;label\na;{harmless}\nb;{harmful}\n")) == [False, True]


def test_an_example_has_its_place_categories_and_group(save):
    content = "Title\ntext,label,Self Harm,spam,Kind\na,insult+threat,,0,dm\nb,ok,,,\n"
    labelled = read_labelled(save("f.csv", content))
    assert labelled.examples == [
        Example("a", True, "f.csv", 3, {"insult": 1.0, "threat": 1.0, "spam": 0.0}, group="dm"),
        Example("b", False, "f.csv", 4),
    ]
    assert labelled.notes == []


def test_without_a_label_column_any_category_is_harmful(save):
    assert verdicts(save("f.csv", "text,insult,spam\na,0,0\nb,,1\nc,0,\n")) == [False, True, False]


@pytest.mark.parametrize("header", ["text,class\n", ""])
def test_harmful_labels_make_every_other_label_harmless(save, header):
    path = save("f.csv", header + "a,Remove\nb,keep\nc,toxic\nd,2.0\n")
    assert verdicts(path, harmful_labels=["remove", "2"]) == [True, False, False, True]


@pytest.mark.parametrize(
    "content",
    ["said,toxic\na,0\nb,1\n", "text,toxic\na,ok\nb,toxic\n", "a,ok\ntext,toxic\n"],
)
def test_toxic_is_a_header_or_a_label_by_its_place(save, content):
    assert verdicts(save("f.csv", content)) == [False, True]


def test_named_columns(save):
    path = save("f.csv", "said,text,outcome,label\na,b,1,0\n")
    [example] = read_labelled(path, "Said", "outcome").examples
    assert (example.text, example.harmful) == ("a", True)


@pytest.mark.parametrize(
    ("content", "options", "note"),
    [
        ("text,label\n,1\na,0\n ,\n ,0\n", {}, "Skipped for having no text: lines 2, 5."),
        ("a,0\nb,1\n", {}, "read messages from column 1 and labels from column 2."),
        ("text,mean\na,0\n", {}, "Read labels from 'mean'."),
        ("said,label\na,0\n", {}, "Read messages from 'said'."),
        ("text,label,spam\na,0,1\n", {}, "marked with a category: line 2."),
        ("text,label\na,rude\n", {"harmful_labels": ["rdue"]}, "harmful label 'rdue'"),
    ],
)
def test_guesses_and_omissions_are_noted(save, content, options, note):
    [found] = read_labelled(save("f.csv", content), **options).notes
    assert note in found


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("text,label\na,0\nb,maybe\n", "line 3: 'maybe' in 'label'.*--harmful-label VALUE"),
        ("a,0\nb,1\nc,maybe\n", "line 3: 'maybe'"),
        ("text,label\na,0\nb,\n", "line 3: 'label' is empty"),
        ("text,label\na,0.7\n", "line 2: '0.7'"),
        ("text,safe\na,yes\n", "line 2: 'yes' in 'safe' could mean harmful or harmless"),
        ("text,label,spam\na,1,lots\n", "line 2: 'lots' in 'spam' should be 0, 1 or empty"),
        ("text,spam,insult\na,,\n", "line 2: every category is empty"),
        ("id,text,is_read\n1,a,0\n", "no column is named for the labels.*--label-column"),
        ("text\na\n", "no column is named for the labels"),
        ("foo,bar\na,0\nb,1\n", "line 1: no header names"),
        ("hi, you,0\nb,1\nc,0\n", "line 1: "),
        ("text,label\n,1\n", "has no messages"),
    ],
)
def test_faults_name_the_row_and_the_fix(save, content, expected):
    with pytest.raises(InputFileError, match=expected):
        read_labelled(save("f.csv", content))


def test_a_message_in_the_label_column_is_not_echoed(save):
    with pytest.raises(InputFileError, match="line 2: a text of 19 characters") as raised:
        read_labelled(save("f.csv", "text,label\n1,meet me at my place\n"))
    assert "meet" not in str(raised.value)
