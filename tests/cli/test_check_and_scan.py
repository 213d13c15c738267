import csv
import json
import sys

import pytest

from made_up import write_rows
from presend import MessageTooLongError
from presend.models.categories import CATEGORIES


def test_check_prints_the_verdict_or_the_whole_answer(presend, moderator):
    assert presend("check", "a ncmo").stdout == "Inappropriate (flag word: ncmo; action: block)\n"
    assert presend("check", "I hate you").stdout.startswith("Potentially Inappropriate (score 0.")
    assert (
        json.loads(presend("check", "a ncmo", "--json").stdout)
        == moderator.check("a ncmo").to_dict()
    )


def test_the_bundle_comes_from_the_flag_or_else_the_environment(presend, tmp_path, monkeypatch):
    presend("copy", tmp_path / "ours")
    presend("words", "add", "glorp", "--bundle", tmp_path / "ours")
    assert "glorp" in presend("--bundle", tmp_path / "ours", "check", "glorp").stdout
    monkeypatch.setenv("PRESEND_BUNDLE", str(tmp_path / "gone"))
    assert "glorp" in presend("check", "glorp", "--bundle", tmp_path / "ours").stdout
    failed = presend("check", "hello")
    assert (failed.returncode, failed.stdout) == (1, "")
    assert "no bundle folder" in failed.stderr


def test_the_python_api_refuses_what_it_cannot_check(moderator):
    with pytest.raises(MessageTooLongError, match="20,482 bytes"):
        moderator.check("é" * 10_241)
    with pytest.raises(TypeError, match="not NoneType"):
        moderator.check(None)


def test_scan_answers_each_row_in_order(presend, moderator, tmp_path):
    texts = ["NA", "007", "", "a ncmo,\nplease", "I hate you"]
    path = write_rows(tmp_path / "in.csv", enumerate(texts), ("id", "said"))
    scanned = presend("scan", path, "--column", "said")
    answers = [json.loads(line) for line in scanned.stdout.splitlines()]
    assert answers == [
        {**moderator.check(text).to_dict(), "row": row, "id": str(index)}
        for index, (row, text) in enumerate(zip([2, 3, 4, 5, 7], texts, strict=True))
    ]


def test_scanned_csv_has_categories_and_ids_and_can_be_evaluated(presend, moderator, tmp_path):
    rows = [("m1", "you twat"), ("m2", "hello"), ("m3", "I hate you")]
    out = tmp_path / "out.csv"
    presend("scan", write_rows(tmp_path / "in.csv", rows, ("message_id", "text")), "-o", out)
    with out.open(encoding="utf-8-sig", newline="") as stream:
        listed, clean, insult = csv.DictReader(stream)
    assert list(clean) == [
        *("row", "message", "verdict", "action", "score", "flag_words", "redacted", "error"),
        *("categories", *(f"{category}_score" for category in CATEGORIES), "message_id"),
        *("signals", "rules"),
    ]
    assert listed["categories"].startswith(moderator.check("you twat").matches[0].category)
    assert (clean["categories"], insult["categories"], insult["message_id"]) == ("", "insult", "m3")
    assert float(insult["insult_score"]) == moderator.check("I hate you").categories["insult"]
    assert json.loads(presend("evaluate", out, "--json").stdout)["recall"] == 1


def test_scan_notes_a_guessed_column_and_rows_with_no_text(presend, tmp_path):
    path = write_rows(
        tmp_path / "in.csv", [(1, "ann", "hi there"), ("Total", "", "")], ("id", "user", "said")
    )
    notes = presend("scan", path).stderr
    assert "Read messages from 'said'" in notes
    assert "1 row with no text" in notes


def test_parquet_without_pyarrow_names_the_extra(presend, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    monkeypatch.delitem(sys.modules, "presend.files.parquet_table", raising=False)
    (tmp_path / "in.parquet").write_bytes(b"PAR1")
    failed = presend("scan", tmp_path / "in.parquet")
    assert (failed.returncode, 'pip install ".[parquet]"' in failed.stderr) == (1, True)


def test_train_reports_the_bad_rows_of_every_file(presend, tmp_path):
    first = write_rows(tmp_path / "a.csv", [("hi", 0), ("yo", "eh"), ("hm", "")])
    second = write_rows(tmp_path / "b.csv", [("hi", 0), ("yo", "")])
    failed = presend("train", first, second, "--out", tmp_path / "out")
    assert (failed.returncode, (tmp_path / "out").exists()) == (1, False)
    for expected in ("a.csv has 2 bad rows", "line 3: 'eh'", "line 4: 'label'", "b.csv, line 3"):
        assert expected in failed.stderr


@pytest.mark.parametrize(("label", "flag"), [("", "--skip-unlabelled"), ("eh", "--skip-bad-rows")])
def test_evaluate_offers_to_skip_rows_and_lists_harmless_labels(presend, tmp_path, label, flag):
    path = write_rows(tmp_path / "in.csv", [("hi", "ok"), ("yo", label), ("ncmo", "toxic")])
    assert flag in presend("evaluate", path).stderr
    done = presend("evaluate", path, flag)
    assert (done.returncode, "on 2 rows" in done.stdout) == (0, True)
    assert "Labels taken for harmless: 'ok' (1 row)." in done.stderr


def test_an_overlong_row_keeps_its_place_and_fails_the_run(presend, tmp_path):
    path = write_rows(tmp_path / "in.csv", [["a" * 30_000], ["ncmo"]], ["message"])
    scanned = presend("scan", path)
    first, second = map(json.loads, scanned.stdout.splitlines())
    assert (scanned.returncode, second["verdict"]) == (1, "inappropriate")
    assert first["error"]["message"].startswith("row 2:")
    assert (first["row"], second["row"]) == (2, 3)


def test_scanned_csv_is_safe_in_a_spreadsheet(presend, tmp_path):
    path = tmp_path / "in.jsonl"
    path.write_text('{"message": "=1+1"}\n{"message": "@ncmo \\ud83d"}\n')
    presend("scan", path, "-o", tmp_path / "out.csv")
    with (tmp_path / "out.csv").open(encoding="utf-8-sig", newline="") as stream:
        rows = list(csv.DictReader(stream))
    assert [row["message"] for row in rows] == ["'=1+1", "'@ncmo \ufffd"]
    assert (rows[0]["redacted"], rows[1]["flag_words"]) == ("'=1+1", "ncmo")


def test_a_failed_scan_leaves_the_old_output_and_the_input_whole(presend, tmp_path):
    source, out = tmp_path / "in.csv", tmp_path / "out.jsonl"
    source.write_text('id,message\n1,hello\n2,"never closed\n3,bye\n')
    out.write_text("earlier results")
    failed = presend("scan", source, "-o", out)
    assert (failed.returncode, "line 3" in failed.stderr) == (1, True)
    assert out.read_text() == "earlier results"
    assert "is the input file" in presend("scan", source, "-o", source).stderr
    assert sorted(tmp_path.iterdir()) == [source, out]


def test_evaluate_counts_each_outcome(presend, tmp_path):
    rows = [("ncmo", "yes"), ("shit", "YES"), ("good morning", "yes"), ("twat", "no"), ("hi", "no")]
    figures = json.loads(
        presend("evaluate", write_rows(tmp_path / "in.csv", rows), "--json").stdout
    )
    assert figures["confusion"] == {
        "true_positives": 2,
        "false_negatives": 1,
        "false_positives": 1,
        "true_negatives": 1,
    }
    assert (figures["precision"], figures["recall"]) == (0.6667, 0.6667)
    assert figures["false_alarm_rate"] == 0.5
