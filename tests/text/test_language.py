import pytest

from presend.text.fold import fold
from presend.text.language import is_foreign


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("¿Quieres ir al cine esta noche?", True),
        ("Ich bin gleich da, warte auf mich", True),
        ("on se voit demain soir", True),
        ("kal milte hain yaar", True),
        ("Увидимся завтра", True),
        ("明天见", True),
        ("see you at the café for crème brûlée", False),
        ("lol brb omw rn", False),
        ("u r sooo gr8 n kewl", False),
        ("Siobhan Kowalczyk", False),
        ("hola! how are you doing", False),
        ("¯\\_(ツ)_/¯", False),
        ("🎉🎉 123", False),
        ("", False),
    ],
)
def test_only_what_is_clearly_not_english_is_foreign(starter_bundle, text, expected):
    assert is_foreign(fold(text).text, starter_bundle.english) is expected
