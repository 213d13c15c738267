from pathlib import Path

import presend_training.starter
from presend_training.chat import read_chat
from presend_training.chat.overlap import near_duplicates

TRAINING = [row for part in ("train", "labelled/train", "labelled/hard") for row in read_chat(part)]
HELD_OUT = [
    row for part in ("dev", "test", "labelled/dev", "labelled/test") for row in read_chat(part)
]


def test_there_are_more_harmless_rows_than_harmful_and_each_harmful_one_shows_why():
    harmful = [row for row in TRAINING if row.harmful]
    assert 3_000 < len(harmful) < len(TRAINING) / 2
    assert [row.text for row in TRAINING if bool(row.spans) != row.harmful] == []
    assert [row.text for row in TRAINING if "{{" in row.text or "}}" in row.text] == []


def test_marks_become_offsets():
    row = next(row for row in TRAINING if len(row.spans) == 2)
    files = Path(presend_training.__file__).parent.glob("chat/train/*.tsv")
    lines = "".join(path.read_text(encoding="utf-8") for path in files)
    assert all("{{" + row.text[start:end] + "}}" in lines for start, end in row.spans)


def test_no_training_row_is_close_to_a_held_out_one():
    held_out = [row.text for row in HELD_OUT] + ["I hate you"]
    planted = held_out[0].upper() + "!"
    texts = [row.text for row in TRAINING] + [planted]
    assert [texts[index] for index in near_duplicates(texts, held_out)] == [planted]


def test_the_starter_bundle_has_the_word_list_that_rebuilds_it(starter):
    source = Path(presend_training.starter.__file__).with_name("flag_words.csv")
    assert starter.read("flag_words.csv") == source.read_bytes()
