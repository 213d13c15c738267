import pytest

from presend.files.example import Example
from presend_training.corpora import load, load_corpora, load_measure_only
from presend_training.corpora.row import Row, no_abuse

MEASURE_ONLY = {"gametox", "ruddit", "hateval_es_haspeede_it", "youtube_spam"}


@pytest.fixture
def fetched(monkeypatch):
    """Give each corpus one row, and list the corpora whose files are asked for."""
    corpora = set()
    monkeypatch.setattr(load, "fetch", lambda file, *_: corpora.add(file.corpus))
    for readers in (load.CORE_READERS, load.EXTRA_READERS, load.MEASURE_ONLY_READERS):
        for name in readers:
            monkeypatch.setitem(readers, name, lambda at: [Row(Example(at.name, True, at.name))])
    return corpora


def test_training_neither_downloads_nor_returns_them(fetched, tmp_path):
    sources = {example.source for example in load_corpora(tmp_path)}
    assert sources == fetched >= {"edos", "okcupid"}
    assert sources.isdisjoint(MEASURE_ONLY)


def test_they_load_on_their_own(fetched, tmp_path):
    assert {example.source for example in load_measure_only(tmp_path)} == fetched == MEASURE_ONLY


def test_gametox_skips_unlabelled_rows(read):
    table = [["message", "label"], ["gg", "0.0"], ["dolt", "1.0"], ["ugh", "2.0"], ["hm", ""]]
    assert [
        (e.harmful, e.categories, e.split) for e in read("gametox", {"gametox.csv": table})
    ] == [
        (False, no_abuse(), "test"),
        (True, {"insult": 1}, "test"),
        (True, {}, "test"),
    ]


def test_ruddit_leaves_out_the_middle_of_the_scale(read):
    table = [
        ["offensiveness_score", "comment_body"],
        *([n, "hm"] for n in (-1, 0, 0.01, 0.29, 0.3)),
    ]
    examples = read("ruddit", {"ruddit_with_text.csv": table})
    assert [(e.harmful, e.agreement, e.split) for e in examples] == [
        (False, 0, "test"),
        (False, 0.5, "test"),
        (True, 0.65, "test"),
    ]


def test_hateval_and_haspeede_label_only_hate(read):
    files = {
        "bas19_es.csv": [["text", "HS"], ["fuera", 1]],
        "san20_it.csv": [["text", "hs", "split"], ["ciao", 0, "train"]],
    }
    examples = read("hateval_es_haspeede_it", files)
    assert [(e.language, e.harmful, e.categories, e.split) for e in examples] == [
        ("es", True, {"hate": 1}, "test"),
        ("it", None, {"hate": 0}, "test"),
    ]


def test_youtube_spam_labels_only_spam(read):
    table = [["CONTENT", "CLASS"], ['<a href="http://a.test">2:19</a> wow', 0], ["sub to me", 1]]
    videos = ("01-Psy", "02-KatyPerry", "03-LMFAO", "04-Eminem", "05-Shakira")
    examples = read("youtube_spam", {f"Youtube{video}.csv": table for video in videos})
    assert [(e.text, e.harmful, e.categories, e.split) for e in examples] == [
        ("2:19 wow", False, {"spam": 0}, "test"),
        ("sub to me", True, {"spam": 1}, "test"),
    ] * 5
