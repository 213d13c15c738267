import pytest

from presend.text.fold import fold


@pytest.mark.parametrize(
    ("typed", "folded"),
    [
        ("Plain TEXT", "plain text"),
        ("Crème brûlée", "creme brulee"),
        ("cre\u0300me", "creme"),
        ("𝐁𝐎𝐋𝐃 𝓼𝓬𝓻𝓲𝓹𝓽 ｗｉｄｅ ⓒⓘⓡⓒⓛⓔ ꜱᴍᴀʟʟ 🅱🅾🆇", "bold script wide circle small box"),
        ("don´t won’t", "don't won't"),
        ("Straße ﬁne İzmir", "strasse fine izmir"),
        ("so\u200bft hy\u00adphen\u2060", "soft hyphen"),
        ("brand™", "brand™"),
        ("h\u0435ll\u043e", "hello"),
        ("Привет, как дела", "привет, как дела"),
        ("он сор", "он сор"),
        ("🇮🇹🇪🇸", "🇮🇹🇪🇸"),
        ("नमस्ते", "नमस्ते"),
    ],
)
def test_folds(typed, folded):
    assert fold(typed).text == folded


def test_offsets_lead_back_through_characters_that_grow_or_vanish():
    typed = "ﬁ\u200bß cafe\u0301!"
    folded = fold(typed)
    start = folded.text.index("cafe")
    assert typed[slice(*folded.original_span(start, start + 4))] == "cafe\u0301"
    assert folded.original_span(0, 2) == (0, 1)
