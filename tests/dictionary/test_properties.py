"""Seeded properties of any input at all."""

import json

from hypothesis import given, settings
from hypothesis import strategies as st

from presend.text.message import replace_surrogates

seeded = settings(derandomize=True, deadline=None, max_examples=300, database=None)

AWKWARD = [
    *("shit", "f*ck", "b1tch", "s l u t", "kill yourself", "ass hole", "🖕", "🖕🏽", "idiot"),
    *(" ", ".", "*", "$", "'", "-", "\n", "1", "\u200b", "\u200d", "\u0301", "\ufe0f", "\u202e"),
    *("😀", "🇸", "🇭", "ß", "ﬁ", "İ", "ŉ", "ΐ", "™", "…", "с", "好", "\ud83d", "\x00", "ﷺ", "㎏"),
]
ANY_CHARACTER = st.characters(exclude_categories=())
messages = st.lists(st.sampled_from(AWKWARD) | st.text(ANY_CHARACTER, max_size=4)).map("".join)


@seeded
@given(messages)
def test_redaction_masks_the_reported_ranges_and_nothing_else(moderator, message):
    result = moderator.check(message)
    ranges = [(part.start, part.end) for part in (*result.matches, *result.spans)]
    assert all(0 <= start < end <= len(message) for start, end in ranges)
    masked = {index for start, end in ranges for index in range(start, end)}
    expected = [
        "#" if i in masked else character for i, character in enumerate(replace_surrogates(message))
    ]
    assert result.redacted == "".join(expected)


@seeded
@given(messages)
def test_json_offsets_cut_the_same_text_in_utf16(moderator, message):
    result = moderator.check(message)
    answer = json.loads(json.dumps(result.to_dict(), allow_nan=False))
    units = result.message.encode("utf-16-le")
    pairs = zip((*result.matches, *result.spans), answer["matches"] + answer["spans"], strict=True)
    for part, listed in pairs:
        cut = units[2 * listed["start"] : 2 * listed["end"]].decode("utf-16-le")
        assert cut == result.message[part.start : part.end]


@seeded
@given(messages, messages)
def test_a_word_standing_alone_is_found_whatever_surrounds_it(moderator, before, after):
    result = moderator.check(f"{before}, so; wanker; so, {after}")
    start = len(before) + 6
    assert ("wanker", start, start + 6) in [(m.term, m.start, m.end) for m in result.matches]


@seeded
@given(st.text(ANY_CHARACTER))
def test_both_routes_agree_on_any_unicode(moderator, message):
    result = moderator.check(message)
    first = result.matches[0].term if result.matches else None
    assert moderator.classify(message) == (result.verdict, first)
