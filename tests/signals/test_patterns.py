import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from presend.review.masking import mask_contacts
from presend.signals.patterns import Domains, find_patterns
from presend.text.fold import fold

PARTS = [
    *(
        "https://",
        "www.",
        "example",
        ".com",
        " dot ",
        " at ",
        "@",
        "/",
        ".",
        "-",
        " ",
        "xn--",
        "%ff",
    ),
    *(
        "202",
        "5550143",
        "five ",
        "double ",
        "+",
        "snap ",
        "jo_9",
        "$",
        "venmo ",
        "[",
        "](",
        "ß",
        "а",
    ),
    *("\ud83d", "❶", "൧", "½", "…", "GB82", "a b c d e ", "0x", "फोन"),
]


@settings(derandomize=True, deadline=None, max_examples=300)
@given(st.lists(st.sampled_from(PARTS) | st.text(max_size=2), max_size=20))
def test_signals_are_in_order_and_inside_the_message(parts):
    message = "".join(parts)
    signals = find_patterns(message, Domains())
    assert all(0 <= s.start < s.end <= len(message) and 0.5 <= s.score <= 1 for s in signals)
    assert [s.start for s in signals] == sorted(s.start for s in signals)
    assert signals == find_patterns(message, Domains(), fold(message))


def test_ordinary_chat_imports_no_library():
    program = (
        "import sys; from presend.signals.patterns import Domains, find_patterns;"
        "find_patterns('See you at 7:30 on 25.12.2026. Bring one or two, ok.so bye!', Domains());"
        "print({'phonenumbers', 'linkify_it', 'publicsuffixlist'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "set()"


@pytest.mark.parametrize(
    ("text", "masked"),
    [
        ("my snap is jo_b99, ok", "my snap is [handle], ok"),
        ("use 4111 1111 1111 1111", "use [payment]"),
        ("GB82 WEST 1234 5698 7654 32", "[payment]"),
        ("seis uno dos nueve cuatro cinco seis siete ocho", "[phone]"),
        ("order 2025550143", "order [phone]"),
        ("jo@example.com " * 60, "[email] " * 60),
    ],
)
def test_masking_uses_the_same_patterns_more_eagerly(text, masked):
    assert mask_contacts(text).text == masked
