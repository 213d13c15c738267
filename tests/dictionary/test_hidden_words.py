"""Words inside markup, names and links, run together or upside down. The rows are model-written."""

import pytest

from presend.dictionary.entry import Entry


@pytest.mark.parametrize(
    ("text", "term", "typed"),
    [
        ("what a bi<i>t</i>ch", "bitch", "bi<i>t</i>ch"),
        ('sl<span style="color:red">ut</span>', "slut", 'sl<span style="color:red">ut'),
        ("tw<!-- x -->at", "twat", "tw<!-- x -->at"),
        ("wh&#111;re", "whore", "wh&#111;re"),
        ("wan&shy;ker", "wanker", "wan&shy;ker"),
        ("cu[color=#f00]nt[/color]", "cunt", "cu[color=#f00]nt"),
        ("fu[b][/b]ck", "fuck", "fu[b][/b]ck"),
        ("§4bi§ltch", "bitch", "bi§ltch"),
        ("&aas&bsh&cole", "asshole", "as&bsh&cole"),
        ("^1sl^2ut", "slut", "sl^2ut"),
        ("tw~r~at", "twat", "tw~r~at"),
        ("tw{FF0000}at", "twat", "tw{FF0000}at"),
        ("tw\x0304at", "twat", "tw\x0304at"),
        ("tw\x1b[31mat", "twat", "tw\x1b[31mat"),
        ("k<b>ill</b> your<u>self</u>", "kill yourself", "k<b>ill</b> your<u>self"),
        ("b||it||ch", "bitch", "b||it||ch"),
        ("whatabitchmove", "bitch", "bitch"),
        ("eatshitanddie", "shit", "shit"),
        ("thisplaceissh1t", "shit", "sh1t"),
        ("justgokillyourselfalready", "kill yourself", "killyourself"),
        ("SuperTwatGamer", "twat", "Twat"),
        ("theWHOREofBabylon7", "whore", "WHORE"),
        ("xXslutXx", "slut", "slut"),
        ("MrSh1tPants", "shit", "Sh1t"),
        ("KysNoob", "kys", "Kys"),
        ("big_twat_99", "twat", "twat"),
        ("send_me_nudes", "send nudes", "send_me_nudes"),
        ("noʎ ʞɔnɟ", "fuck", "ʞɔnɟ"),
        ("ok ɥɔʇᴉq", "bitch", "ɥɔʇᴉq"),
        ("┴∩˥S", "slut", "┴∩˥S"),
        ("ɟnɔʞ", "fuck", "ɟnɔʞ"),
        ("ɟlǝsɹnoʎ llᴉʞ", "kill yourself", "ɟlǝsɹnoʎ llᴉʞ"),
    ],
)
def test_is_found(find, text, term, typed):
    assert find(text) == [(term, typed)]


@pytest.mark.parametrize("text", ["youaresuchaglorp", "BigGlorpFan", "gl<b>or</b>p", "dɹolƃ"])
def test_a_teams_word_is_found_too(finder, text):
    assert [term for term, _ in finder("glorp")(text)] == ["glorp"]


@pytest.mark.parametrize(
    "text",
    [
        *("Takeshita", "Yamashita", "Kinoshita", "Bastidas", "Shitan", "Slutsky", "ScunThorpe"),
        *("whoreallycares", "thishitsdifferent", "justpushitopen", "pleasedontkillyourself"),
        *("BlueTitsFan", "DickVanDyke", "MobyDickBookClub", "sPiCe", "aKys9Qz", "McDonald"),
        *("<td>s</td><td>hit</td>", "fish&chips", "Q&A", "<b>class</b>ic", "a<b and c>d"),
        *("ǝɔᴉds", "ʎɐp ǝɔᴉu ɐ ǝʌɐɥ", "/ˈʃɪp/", "sınıf çıktı"),
    ],
)
def test_is_left_alone(find, text):
    assert find(text) == []


@pytest.mark.parametrize(
    "link",
    [
        "https://docs.example.com/d/9zK_kYs-4bQ1/edit",
        "https://example.com/watch?v=a1-fag_Q2xY",
        "https://example.com/s/xq2FUCKz9w",
        "https://example.com/i/b4_5h1t_0k",
        "https://meet.example.com/abq-fuk-xzy",
        "example.com/kys",
        "https://d3-wog-1x.example.net/a",
        "https://example.com/s/h/i/t",
    ],
)
def test_the_random_part_of_a_link_is_left_alone(find, link):
    assert find(f"here: {link} ok") == []


@pytest.mark.parametrize(
    "link",
    [
        "https://example.com/you-are-a-twat",
        "www.example.com/BigTwatEnergy?id=7",
        "twat.example.com",
        "https://example.com/tw4t",
    ],
)
def test_a_word_in_a_link_takes_the_whole_link(moderator, link):
    result = moderator.check(f"({link}).")
    assert [match.term for match in result.matches] == ["twat"]
    assert result.redacted == f"({'#' * len(link)})."


def test_a_listed_address_is_found_in_a_link(finder):
    link = "https://scam1x.example.com/a9"
    assert finder(Entry("scam1x.example.com"))(f"see {link}") == [("scam1x.example.com", link)]


@pytest.mark.parametrize(
    "link",
    ["https://example.com/@a/idiot,loser", "example.com/stupid-idiot/9", "idiot.example.org"],
)
@pytest.mark.parametrize("frame", ["you are a pathetic idiot {}", "{} shit", "you idiot,{} idiot"])
def test_a_link_is_never_half_masked(moderator, frame, link):
    redacted, start = moderator.check(frame.format(link)).redacted, frame.index("{")
    assert "#" in redacted
    assert redacted[start : start + len(link)] in (link, "#" * len(link))


@pytest.mark.parametrize("padding", ["s$@*#", "a@$s!*", "a,i;u(", "s* ", "ʞ<b>Ab"])
@pytest.mark.parametrize("typed", ["wanker", "w*nker", "w4nk3r", "w.a.n.k.e.r", "assh***"])
def test_padding_hides_no_word(find, padding, typed):
    junk = padding * (3_000 // len(padding))
    assert typed in [found for _, found in find(f"{junk} hello {typed} there {junk}")]


def test_padding_that_touches_a_plain_word_does_not_hide_it(find):
    assert ("wanker", "wanker") in find("s*@" * 2_000 + "*wanker*" + "s*@" * 2_000)
