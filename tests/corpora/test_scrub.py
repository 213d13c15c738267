import pytest

from presend_training.corpora.scrub import scrub


@pytest.mark.parametrize(
    ("raw", "clean"),
    [
        ("!!!! RT @bo_1: @al hello @cy", "hello @user"),
        ("true RT@bo: so good", "true so good"),
        ("&#8220;@bo: so good&#8221; yes &#128514;", "so good yes 😂"),
        ("cats &amp;amp; dogs http://t.co/a&#8230;", "cats & dogs http://example.com"),
        ("[USER] ask [USER] [URL]", "ask @user http://example.com"),
        ("mail bo.b+x@mail.test or www.a.test/x", "mail name@example.com or http://example.com"),
        ("call09061234567now", "call 555 0100 now"),
        ("on (801) 555-1234 or +44 20 7946 0000", "on 555 0100 or 555 0100"),
        ("donâ€™t, it\x92s a cafÃ©", "don't, it's a café"),
        (' "one\n\u00a0two" ', "one two"),
    ],
)
def test_scrubs(raw, clean):
    assert scrub(raw) == clean


@pytest.mark.parametrize(
    "text",
    [
        "kiss my @ss, b@stard",
        "from 1939-1945, on 2020-01-02, 1000000 times for $1234567",
        '"yes" and "no"',
        "R&D is fun!!! <3",
        "a naïve 👩🏽‍🚀",
    ],
)
def test_leaves_alone(text):
    assert scrub(text) == text
