import pytest
from openpyxl import Workbook

from presend import Moderator


@pytest.fixture(params=["folder", "s3"])
def home(request, presend, tmp_path):
    if request.param == "s3":
        return f"s3://{request.getfixturevalue('bucket')}"
    presend("copy", tmp_path / "ours")
    return str(tmp_path / "ours")


@pytest.fixture
def folder(presend, tmp_path):
    presend("copy", tmp_path / "ours")
    return tmp_path / "ours"


def terms(home, text):
    return [match.term for match in Moderator.load(home).check(text).matches]


def test_add_allow_and_remove(presend, home):
    def words(*arguments):
        done = presend("words", *arguments, "--bundle", home)
        assert done.returncode == 0, done.stderr
        return done.stdout

    words("add", "glorp", "--category", "insult", "--severity", "severe")
    assert terms(home, "gl0rp lane") == ["glorp"]
    assert "glorp,insult,severe" in words("list")
    assert words("test", "a g l o r p") == "'g l o r p' at 2-11: glorp (insult, severe)\n"
    words("allow", "glorp lane")
    assert terms(home, "glorp lane, you glorp") == ["glorp"]
    words("remove", "glorp", "ncmo")
    assert terms(home, "glorp ncmo") == []


def test_adding_shows_what_else_is_caught_and_a_dry_run_changes_nothing(presend, folder):
    shown = presend("words", "add", "butt*", "duck", "--dry-run", "--bundle", folder).stdout
    assert "butter" in shown
    assert "'duck' is itself an ordinary English word" in shown
    assert "ducks" in shown
    assert terms(folder, "butter duck") == []


def test_the_user_is_told_when_a_change_will_not_show(presend, folder):
    added = presend("words", "add", "glorp", "--severity", "mild", "--bundle", folder)
    assert "The policy ignores mild words" in added.stdout
    removed = presend("words", "remove", "fuckwit", "--bundle", folder)
    assert "'fuckwit' still matches 'fuck'" in removed.stdout


def test_a_plain_list_and_a_workbook_import(presend, folder, tmp_path):
    (tmp_path / "list.txt").write_text("glorp\nsnarf off\n")
    book = Workbook()
    book.active.append(["Word", "Severity"])
    book.active.append(["blarg", "Severe"])
    book.save(tmp_path / "list.xlsx")
    for name in ("list.txt", "list.xlsx"):
        presend("words", "import", tmp_path / name, "--bundle", folder)
    assert terms(folder, "glorp, snarf off, blarg, ncmo") == ["glorp", "snarf off", "blarg", "ncmo"]


def test_a_bad_row_imports_nothing(presend, folder, tmp_path):
    (tmp_path / "list.csv").write_text("term,severity\nglorp,mild\nblarg,very\n")
    before = Moderator.load(folder).version
    failed = presend("words", "import", tmp_path / "list.csv", "--bundle", folder)
    assert (failed.returncode, "line 3" in failed.stderr) == (1, True)
    assert Moderator.load(folder).version == before


def test_files_edited_in_place_are_taken_in(presend, folder):
    with (folder / "flag_words.csv").open("a") as stream:
        stream.write("glorp,insult,mild\n")
    (folder / "policy.toml").write_text('preset = "strict"\n')
    assert "words import --replace" in presend("check", "hi", "--bundle", folder).stderr
    presend("words", "import", folder / "flag_words.csv", "--replace", "--bundle", folder)
    presend("policy", "set", folder / "policy.toml", "--bundle", folder)
    assert terms(folder, "glorp ncmo") == ["glorp", "ncmo"]


def test_a_policy_is_checked_before_it_goes_live(presend, home, tmp_path):
    presend("policy", "set", "strict", "--bundle", home)
    (tmp_path / "bad.toml").write_text("[models]\nthreshold = 5\n")
    assert (
        "models.threshold"
        in presend("policy", "set", tmp_path / "bad.toml", "--bundle", home).stderr
    )
    assert 'preset = "strict"' in presend("policy", "show", "--bundle", home).stdout
    assert terms(home, "damn") == ["damn"]


def test_the_starter_is_never_changed_in_place(presend):
    failed = presend("words", "add", "glorp")
    assert (failed.returncode, "presend copy" in failed.stderr) == (1, True)
