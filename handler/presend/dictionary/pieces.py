"""Where the words of folded text begin and end."""

import re

_IDEOGRAPH = "\u3040-\u30ff\u3400-\u9fff"
# Vowel signs of Hebrew, Arabic, Indic and Thai scripts, which `\w` leaves out.
_VOWEL_SIGN = "\u0591-\u06ff\u0900-\u0963\u0966-\u109f"
_PICTURE = "\u00ae\u203c-\u2bff\u3030\u303d\u3297\u3299\U0001f000-\U0001f1e5\U0001f200-\U0001faff"

# A run of letters and digits, or one flag, emoji or ideograph.
PIECE = re.compile(
    rf"(?:[^\W_{_IDEOGRAPH}]|[{_VOWEL_SIGN}])+"
    rf"|[\U0001f1e6-\U0001f1ff]{{1,2}}|(?!€)[{_PICTURE}{_IDEOGRAPH}]"
)
