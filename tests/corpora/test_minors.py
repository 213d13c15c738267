import pytest

from presend.files.example import Example
from presend_training.corpora.minors import sexualises_minors


def dropped(text, language, **fields):
    return sexualises_minors(Example(text, None, language=language, **fields))


@pytest.mark.parametrize(
    ("language", "minor", "sexual"),
    [
        ("es", "NIÑA", "desnuda"),
        ("es", "12 anos", "sexo"),
        ("pt", "criança", "estupro"),
        ("fr", "mineure", "sexuel"),
        ("de", "14-jährige", "Mißbrauch"),
        ("it", "minorenne", "sesso"),
        ("hi", "नाबालिग", "यौन"),
        ("hi", "bachi", "ziyadti"),
        ("hi", "nabalig", "nude"),
        ("und", "ÇOCUK", "CİNSEL"),
        ("und", "ребенок", "секс"),
    ],
)
def test_a_row_goes_only_with_both_kinds_of_keyword(language, minor, sexual):
    assert dropped(f"{minor}, {sexual}", language)
    assert not dropped(minor, language)
    assert not dropped(sexual, language)


def test_a_sexual_label_stands_in_for_the_keyword():
    assert dropped("menina", "pt", categories={"sexual": 1})


def test_english_rows_get_other_keywords_only_in_mixed_sets():
    assert not dropped("what kind of sex education", "en")
    assert dropped("bachi, nude", "en", source="uli")


@pytest.mark.parametrize(
    ("language", "text"),
    [("es", "sexo, 40 años"), ("hi", "gashti ke bache"), ("pt", "sexo, filha da mãe")],
)
def test_adults_and_stock_insults_stay(language, text):
    assert not dropped(text, language)
