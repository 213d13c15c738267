import pickle
import subprocess
import sys
from pathlib import Path

import pytest
from sklearn.ensemble import RandomForestClassifier
from sklearn.feature_extraction.text import CountVectorizer

from made_up import slang_rows, write_rows
from presend import Moderator
from presend.bundle.folder import Folder
from presend.bundle.loaded import Bundle
from presend.files.example import Example
from presend_training.chat import read_chat
from presend_training.labelled_rows import distinct
from presend_training.train import train

NEW_SENTENCES = ["go away florb", "nobody wants a florb at this party", "FLORB."]
# One game's jargon, which the starter takes for abuse and its players don't.
JARGON = [
    (f"{opening} {act}, {place}", 0)
    for opening in ("i will", "gonna", "we will", "i am going to")
    for act in ("kill you", "destroy you", "hunt you down")
    for place in (
        "vorgath",
        "vorgath baby",
        "vorgath forever",
        "that is vorgath",
    )
]


def is_flagged(moderator, text):
    return moderator.check(text).verdict != "appropriate"


@pytest.fixture(scope="module")
def training(starter):
    rows = [Example(text, bool(label)) for text, label in slang_rows() + JARGON]
    return train(rows, starter)


@pytest.fixture(scope="module")
def taught(training):
    return Moderator(Bundle(training.contents))


def test_a_few_hundred_rows_teach_a_new_word(taught, moderator):
    assert not is_flagged(moderator, "is there a florb at this party")
    assert is_flagged(taught, "is there a florb at this party")
    assert [taught.check(text).verdict for text in NEW_SENTENCES] == [
        "potentially_inappropriate"
    ] * 3
    assert not is_flagged(taught, "you are such a darling")


@pytest.mark.parametrize("text", ["such a fl0rb", "is there a f10rb at this party"])
def test_a_taught_word_is_known_in_leetspeak(taught, moderator, text):
    assert (is_flagged(moderator, text), is_flagged(taught, text)) == (False, True)
    assert not is_flagged(taught, "is there a b0ttle at gate f10")


def test_corrected_false_alarms_stop_and_real_threats_do_not(taught, moderator):
    assert sum(is_flagged(moderator, text) for text, _ in JARGON) > len(JARGON) / 2
    jargon = "i will hunt you down and kill you, vorgath time"
    assert (is_flagged(moderator, jargon), is_flagged(taught, jargon)) == (True, False)
    assert is_flagged(taught, "i will find you and kill you")
    assert is_flagged(taught, "i will kill you")


def test_nothing_else_is_forgotten(taught, moderator, training, starter):
    texts = [row.text for row in read_chat("dev")[::2]]
    changed = [text for text in texts if is_flagged(taught, text) != is_flagged(moderator, text)]
    assert len(changed) <= len(texts) * 0.01
    assert starter.manifest.files.items() <= training.contents.manifest.files.items()


def test_the_report_is_on_held_out_rows(training):
    assert training.after.rows == pytest.approx(len(slang_rows() + JARGON) / 5, abs=2)
    assert training.after.balanced_accuracy > 0.95 > training.before.balanced_accuracy
    assert training.contents.manifest.quality["held_out"] == training.after.to_dict()


def test_from_scratch_is_repeatable_and_uses_no_other_model(presend, tmp_path):
    rows = slang_rows()
    done = presend(
        "train", write_rows(tmp_path / "a.csv", rows), "--out", tmp_path / "a", "--from-scratch"
    )
    presend(
        "train",
        write_rows(tmp_path / "b.csv", rows[::-1]),
        "--out",
        tmp_path / "b",
        "--from-scratch",
    )
    for heading in ("Precision", "Recall", "False alarms", "Confusion matrix"):
        assert heading in done.stdout
    assert "Fitting" in done.stderr
    manifest = Folder(tmp_path / "a").current().manifest
    assert manifest == Folder(tmp_path / "b").current().manifest
    assert [model.files for model in manifest.models] == [("vectorizer.joblib", "forest.joblib")]
    alone = Moderator.load(tmp_path / "a")
    assert (is_flagged(alone, "go away florb"), is_flagged(alone, "what a star")) == (True, False)


def test_retraining_into_a_folder_keeps_its_words(presend, tmp_path):
    presend("copy", tmp_path / "ours")
    presend("words", "add", "glorp", "--bundle", tmp_path / "ours")
    rows = write_rows(tmp_path / "rows.csv", slang_rows())
    presend("train", rows, "--out", tmp_path / "ours", "--from-scratch")
    assert Moderator.load(tmp_path / "ours").classify("glorp") == ("inappropriate", "glorp")


def test_the_retraining_script_trains_and_uploads(bucket, tmp_path):
    script = Path(__file__).parents[2] / "training" / "retrain.py"
    rows = write_rows(tmp_path / "rows.csv", slang_rows("snarfle"))
    subprocess.run([sys.executable, script, f"s3://{bucket}", rows], check=True)
    assert is_flagged(Moderator.load(f"s3://{bucket}"), "is there a snarfle at this party")


def test_duplicates_and_conflicts_are_reported_by_row():
    labelled = [("Hi  there", False), ("hi there", False), ("tie", True), ("TIE", False)]
    labelled += [("most", True), ("most", True), ("most", False)]
    rows = distinct([Example(*pair, "a.csv", number) for number, pair in enumerate(labelled, 2)])
    assert {(e.text, e.harmful) for e in rows.examples} == {("Hi  there", False), ("most", True)}
    assert rows.remarks()[0] == "2 duplicate rows counted once."
    assert rows.remarks()[2] == "  a.csv row 4: harmful; a.csv row 5: harmless"


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([(f"hello {n}", 0) for n in range(20)], "at least 5 different harmful messages"),
        ([("hello", 0), ("hm", "perhaps")], "perhaps"),
        ([("hello", 0), ("a" * 30_000, 1)], "row 3"),
    ],
    ids=["one label", "unknown label", "too long"],
)
def test_unusable_rows_are_refused_and_nothing_is_written(presend, tmp_path, rows, cause):
    failed = presend("train", write_rows(tmp_path / "rows.csv", rows), "--out", tmp_path / "out")
    assert (failed.returncode, cause in failed.stderr) == (1, True)
    assert not (tmp_path / "out").exists()


@pytest.fixture
def pickles(tmp_path):
    def save(names=("Appropriate", "Inappropriate"), **settings):
        texts, labels = zip(*slang_rows("florbs"), strict=True)
        vectorizer = CountVectorizer(**settings)
        forest = RandomForestClassifier(20, max_features=None, random_state=0)
        forest.fit(vectorizer.fit_transform(texts), [names[label] for label in labels])
        (tmp_path / "v.pkl").write_bytes(pickle.dumps(vectorizer))
        (tmp_path / "f.pkl").write_bytes(pickle.dumps(forest))
        paths = ["--import-vectorizer", tmp_path / "v.pkl", "--import-forest", tmp_path / "f.pkl"]
        return [*paths, "--out", tmp_path / "out"]

    return save


@pytest.mark.parametrize("alone", [False, True])
def test_existing_pickles_are_imported(presend, pickles, tmp_path, alone):
    arguments = pickles(stop_words="english", ngram_range=(1, 2))
    assert presend("train", *arguments, *["--from-scratch"] * alone).returncode == 0
    imported = Moderator.load(tmp_path / "out")
    assert is_flagged(imported, "are there florbs at this party")
    assert not is_flagged(imported, "see you at six")
    assert is_flagged(imported, "I hate you") is not alone


def test_retraining_into_a_folder_keeps_its_imported_model(presend, pickles, tmp_path):
    presend("train", *pickles(), "--from-scratch")
    presend("train", write_rows(tmp_path / "rows.csv", slang_rows()), "--out", tmp_path / "out")
    models = Folder(tmp_path / "out").current().manifest.models
    assert [model.name for model in models] == ["imported", "team"]


def test_imported_classes_are_never_guessed(presend, pickles, tmp_path):
    assert "--harmful-label" in presend("train", *pickles(("z", "a"))).stderr
    presend("train", *pickles(("z", "a")), "--harmful-label", "a", "--from-scratch")
    assert is_flagged(Moderator.load(tmp_path / "out"), "florbs")


def test_an_imported_setting_that_cannot_be_served_is_named(presend, pickles):
    assert "analyzer='char'" in presend("train", *pickles(analyzer="char")).stderr
