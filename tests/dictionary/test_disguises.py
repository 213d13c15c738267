"""Each kind of disguise, with the starter list. The examples are model-written."""

import pytest

DISGUISES = {
    "case": [("BASTARD", "bastard"), ("wHoRe", "whore")],
    "accents": [("bítçh", "bitch"), ("slu\u0308t", "slut"), ("c̷u̷n̷t̷", "cunt"), ("whøre", "whore")],
    "look-alikes": [("b\u0456t\u0441h", "bitch"), ("wh\u03bfre", "whore"), ("ѕһіт", "shit")],
    "styled": [
        ("𝐬𝐥𝐮𝐭", "slut"),
        ("𝔅𝔦𝔱𝔠𝔥", "bitch"),
        ("ｔｗａｔ", "twat"),
        ("ⓢⓛⓤⓣ", "slut"),
        ("ʙɪᴛᴄʜ", "bitch"),
        ("🅵🆄🅲🅺", "fuck"),
        ("🇫 🇺 🇨 🇰", "fuck"),
    ],
    "invisible": [("bi\u200dt\u2060ch", "bitch"), ("s\ufefflut", "slut"), ("tw\u00adat", "twat")],
    "stretched": [
        ("sluuuuut", "slut"),
        ("ffuucckk", "fuck"),
        ("shiiiiitty", "shit"),
        ("asssshoooole", "asshole"),
        ("b" + "i" * 300 + "tch", "bitch"),
    ],
    "leet": [
        ("b1tch", "bitch"),
        ("b!tch", "bitch"),
        ("$hit", "shit"),
        ("$lu7", "slut"),
        ("a$$hole", "asshole"),
        ("@ssh0le", "asshole"),
        ("a55h0l3", "asshole"),
        ("5h1t", "shit"),
        ("sh!+", "shit"),
        ("b1111tch", "bitch"),
        ("fu(k", "fuck"),
        ("sh1tlord", "shit"),
    ],
    "swapped letters": [("fvck", "fuck"), ("phuck", "fuck"), ("bltch", "bitch"), ("cxnt", "cunt")],
    "masked": [
        ("sh*t", "shit"),
        ("f**k", "fuck"),
        ("f***", "fuck"),
        ("f***ing", "fuck"),
        ("a**hole", "asshole"),
        ("c#nt", "cunt"),
        ("f@#$", "fuck"),
        ("f--k", "fuck"),
        ("b_tch", "bitch"),
        ("f@ck", "fuck"),
        ("d*ck", "dick"),
        ("motherf*cker", "motherfucker"),
        ("bulls**t", "bullshit"),
    ],
    "split": [
        ("s l u t", "slut"),
        ("w.h.o.r.e", "whore"),
        ("t_w_a_t", "twat"),
        ("f*u*c*k", "fuck"),
        ("s - h - i - t", "shit"),
        ("b 1 t c h", "bitch"),
        ("s h ! t", "shit"),
        ("f👏u👏c👏k", "fuck"),
        ("c\nu\nn\nt", "cunt"),
        ("f u u u c k", "fuck"),
        ("fu ck", "fuck"),
        ("bi-tch", "bitch"),
        ("sh.it", "shit"),
    ],
    "inflected": [
        ("bitches", "bitch"),
        ("fucked", "fuck"),
        ("shitting", "shit"),
        ("whoring", "whore"),
        ("wankers", "wanker"),
        ("slutz", "slut"),
    ],
    "compound": [
        ("shitlord", "shit"),
        ("bitchface", "bitch"),
        ("absofuckinglutely", "fuck"),
        ("YouStupidTwat", "twat"),
        ("ass-hole", "asshole"),
    ],
    "phrase": [
        ("blow job", "blowjob"),
        ("Kill   Yourself", "kill yourself"),
        ("k1ll y0urs3lf", "kill yourself"),
        ("killyourself", "kill yourself"),
        ("send_nudes", "send nudes"),
        ("douche-bags", "douchebag"),
        ("a-hole", "asshole"),
    ],
    "acronym": [("stfu", "stfu"), ("KYS", "kys"), ("k.y.s", "kys"), ("gtfooo", "gtfo")],
    "emoji": [("🖕", "🖕"), ("🖕🏿", "🖕"), ("🍆💦", "🍆💦"), ("🍆 💦", "🍆💦")],
}


@pytest.mark.parametrize("frame", ["{}", "well, {} then", "😀é ({})!"])
@pytest.mark.parametrize(
    ("typed", "term"),
    [
        pytest.param(typed, term, id=f"{kind}-{number}")
        for kind, examples in DISGUISES.items()
        for number, (typed, term) in enumerate(examples)
    ],
)
def test_is_seen_through_with_exact_offsets(find, frame, typed, term):
    assert find(frame.format(typed)) == [(term, typed)]


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ("bitch3 and twat99", [("bitch", "bitch"), ("twat", "twat")]),
        ("sh1t123", [("shit", "sh1t")]),
        ("shit™", [("shit", "shit")]),
        ("the bitch's car", [("bitch", "bitch")]),
        ("**shit** _twat_ #slut", [("shit", "shit"), ("twat", "twat"), ("slut", "slut")]),
        ("ok...bitch!!!1", [("bitch", "bitch")]),
        ("shit/fuck", [("shit", "shit"), ("fuck", "fuck")]),
        ("ur a s l u t", [("slut", "s l u t")]),
        ("f.u.c.k y.o.u", [("fuck", "f.u.c.k")]),
        ("not a f u c k i n g clue", [("fuck", "f u c k i n g")]),
        ("f u c k y o u", [("fuck", "f u c k y o u")]),
        ("s h i t h e a d", [("shithead", "s h i t h e a d")]),
        ("t w a t  s l u t", [("twat", "t w a t"), ("slut", "s l u t")]),
        ("just f*** off", [("fuck", "f***")]),
        ("你好shit啊", [("shit", "shit")]),
    ],
)
def test_edges(find, text, found):
    assert find(text) == found


@pytest.mark.parametrize(
    "typed",
    [
        "GLORP",
        "glörp",
        "gl0rp",
        "g l o r p",
        "glooooorp",
        "gl*rp",
        "glorps",
        "glorping",
        "gl\u043erp",
    ],
)
def test_a_teams_own_word_is_seen_through_too(finder, typed):
    assert finder("glorp")(f"such a {typed}.") == [("glorp", typed)]


@pytest.mark.parametrize(
    ("term", "text", "typed"),
    [
        ("сука", "ну ты СУКА конечно", "СУКА"),
        ("сука", "you are a сука", "сука"),
        ("笨蛋", "你是笨蛋吗", "笨蛋"),
        ("कमीना", "तू कमीना है", "कमीना"),
        ("cabrón", "eres un cabron", "cabron"),
        ("a$$", "what an a$$!", "a$$"),
        ("1488", "he signs off 1488", "1488"),
        ("you're toast", "YOURE TOAST", "YOURE TOAST"),
        ("scam.example", "go to scam.example now", "scam.example"),
        ("gold-digger", "a gold digger", "gold digger"),
        ("🐍", "you 🐍", "🐍"),
    ],
)
def test_a_teams_term_may_be_in_any_script_or_shape(finder, term, text, typed):
    assert finder(term)(text) == [(term, typed)]
