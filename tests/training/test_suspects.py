import numpy as np

from made_up import slang_rows
from presend.files.example import Example
from presend_training.suspect_labels import suspect_labels


def test_flipped_labels_are_listed_and_rows_that_teach_a_word_are_not():
    flipped = {3, 150}
    rows = [
        Example(text, bool(label) != (number in flipped), "rows.csv", number)
        for number, (text, label) in enumerate(slang_rows())
    ]
    heading, *lines = suspect_labels(rows, [row.text for row in rows], np.zeros(len(rows)))
    assert heading.startswith("2 labels look wrong")
    assert sorted(line.partition(" (")[0] for line in lines) == [
        "  rows.csv row 150: harmful, but looks harmless",
        "  rows.csv row 3: harmless, but looks harmful",
    ]
