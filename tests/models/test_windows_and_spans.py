from hypothesis import given, settings
from hypothesis import strategies as st

from presend.models.spans import offending_spans
from presend.models.windows import WINDOW_CHARACTERS, split_into_windows, windows
from presend.text.mapped import MappedText


@settings(derandomize=True, deadline=None, database=None)
@given(
    st.lists(st.tuples(st.sampled_from(["word ", "end. ", "x", "\n", " "]), st.integers(1, 400)))
)
def test_windows_cover_the_whole_text_with_bounded_overlap(runs):
    text = "".join(unit * count for unit, count in runs)
    ranges = windows(text)
    assert {i for start, end in ranges for i in range(start, end)} == set(range(len(text)))
    assert all(end - start <= WINDOW_CHARACTERS for start, end in ranges)
    assert sum(end - start for start, end in ranges) <= 1.5 * len(text)


def test_a_short_phrase_is_whole_in_some_window_wherever_it_falls():
    phrase = "i will find you tonight"
    for words_before in range(150):
        text = "and " * words_before + phrase + " and" * 150
        assert any(phrase in text[start:end] for start, end in windows(text))


def test_a_long_message_is_read_in_sentences_and_a_short_one_whole(starter_bundle):
    def read(text):
        found = split_into_windows(text, MappedText.aligned(text), starter_bundle.english)
        return [window.cleaned for window in found]

    sentence = "ok. this one is long enough to be a passage. "
    assert read(sentence * 2) == [sentence * 2]
    assert read(sentence * 10) == [sentence] * 10


def test_neighbouring_words_join_into_one_span_of_the_original():
    cleaned = MappedText.aligned("u 🐀 face, ok liar").edited([(2, 3, "big rat")])
    odds = {"u": -2, "big": 2, "rat": 2, "face": 1, ",": 3, "ok": -1, "liar": 4}
    words = [(cleaned.text.index(w), cleaned.text.index(w) + len(w), o) for w, o in odds.items()]
    assert offending_spans(words, 0.5, 0, cleaned) == ((2, 8), (13, 17))
    assert offending_spans(words, 0.1, 0.8, cleaned) == ((2, 3), (13, 17))
    assert offending_spans(words, 0.99, 0, cleaned) == ()
