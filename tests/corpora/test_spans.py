import re

import pytest


@pytest.mark.parametrize(
    ("text", "scrubbed", "cut"),
    [
        ("  @bo you &amp; that\n\n dolt", "you & that dolt", ["dolt"]),
        (
            "dolt, see https://a.test/long/path dolt",
            "dolt, see http://example.com dolt",
            ["dolt"] * 2,
        ),
        ('"What a dolt he is"', "What a dolt he is", ["dolt"]),
        ('so"@bo: a dolt here"yes', "so a dolt here yes", ["dolt"]),
        ("😀 itâ€™s an utter \n dolt", "😀 it's an utter dolt", ["utter dolt"]),
        ("nothing marked", "nothing marked", []),
    ],
)
def test_spans_survive_scrubbing_and_test_text_is_untouched(read, text, scrubbed, cut):
    marked = [match.span() for match in re.finditer(r"(?:utter\s+)?dolt", text)]
    table = [["spans", "text"], [[at for span in marked for at in range(*span)], text]]
    files = {f"tsd_{name}.csv": table for name in ("train", "trial", "test")}
    train, dev, test = read("toxic_spans", files)
    assert (train.text, train.harmful, train.categories) == (scrubbed, True, {})
    assert [train.text[start:end] for start, end in train.spans] == cut
    assert (train.split, dev.split, test.split) == ("train", "dev", "test")
    assert (test.text, test.spans) == (text, tuple(marked))
