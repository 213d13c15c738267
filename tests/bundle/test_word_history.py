from unittest.mock import Mock

import pytest

from presend.bundle.folder import Folder
from presend.bundle.locations import locate_bundle
from presend.bundle.word_edits import WordEdit
from presend.bundle.word_history import (
    WORD_HISTORY,
    Change,
    Row,
    RowChange,
    read_changes,
    with_change,
)
from presend.dictionary.entry import Entry
from presend.errors import InputFileError, StaleRevisionError, StorageError


def told(location):
    changes = locate_bundle(location).word_history()
    return [[(r.old and r.old.severity, r.new and r.new.severity) for r in c.rows] for c in changes]


def test_commands_and_rollbacks_are_noted_with_old_values(presend, bucket):
    url = f"s3://{bucket}"
    for command in (
        ("words", "add", "zorb", "--bundle", url),
        ("words", "add", "zorb", "--bundle", url),
        ("policy", "set", "strict", "--bundle", url),
        ("words", "add", "zorb", "--severity", "severe", "--bundle", url),
        ("rollback", url),
    ):
        assert presend(*command).returncode == 0
    assert told(url) == [[("severe", "strong")], [("strong", "severe")], [(None, "strong")]]


def test_a_damaged_history_is_left_as_it_is_and_the_word_goes_live(
    presend, tmp_path, starter, caplog
):
    Folder(tmp_path / "b").write(starter)
    (tmp_path / "b" / WORD_HISTORY).write_text("{")
    done = presend("words", "add", "zorb", "--bundle", tmp_path / "b")
    assert (done.returncode, "left out of the history" in done.stderr + caplog.text) == (0, True)
    assert (tmp_path / "b" / WORD_HISTORY).read_text() == "{"


def test_the_newest_change_is_kept_whole_and_the_oldest_go(starter):
    def change(name, rows):
        return Change(id=name, at=0, rows=(RowChange(new=Row(term="zorb")),) * rows)

    data = None
    for each in (change("a", 1), change("b", 50_000), change("c", 60_000)):
        data = with_change(data, starter, each)
    assert [(each.id, len(each.rows)) for each in read_changes(data, starter)] == [
        ("c", 60_000),
        ("b", 50_000),
    ]


@pytest.mark.parametrize(
    ("old", "new", "error"),
    [
        (Row(term="zorb", severity="mild"), None, StaleRevisionError),
        (Row(term="gone"), Row(term="gone"), StaleRevisionError),
        (Row(term="zorb"), Row(term="Blarg"), InputFileError),
        (Row(term="zorb"), Row(term="zorb", also=(r"\d{3}",)), InputFileError),
        (Row(term="zorb"), Row(term="zorb", severity="huge"), InputFileError),
    ],
)
def test_an_edit_of_a_changed_row_or_to_a_bad_one_is_refused(old, new, error):
    with pytest.raises(error):
        WordEdit(change="edit", row=RowChange(old=old, new=new)).apply(
            [Entry("zorb"), Entry("blarg")], []
        )


def test_a_change_that_never_went_live_is_not_in_the_history(
    presend, tmp_path, starter, monkeypatch
):
    folder = tmp_path / "b"
    Folder(folder).write(starter)
    with monkeypatch.context() as failing:
        failing.setattr(Folder, "write", Mock(side_effect=StorageError("the disk is full")))
        for severity in ("mild", "severe"):
            assert presend(
                "words", "add", "zorb", "--severity", severity, "--bundle", folder
            ).returncode
    assert told(folder) == []
    for command in (("add", "zorb", "--severity", "severe"), ("remove", "zorb")):
        presend("words", *command, "--bundle", folder)
    assert told(folder) == [[("severe", None)], [(None, "severe")]]
