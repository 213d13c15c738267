import pytest

from presend import Moderator
from presend.bundle.word_sample import sample
from presend.dictionary.preprocessor import PreparedMessage


@pytest.fixture
def folder(presend, tmp_path):
    presend("copy", tmp_path / "ours")
    return tmp_path / "ours"


@pytest.fixture
def words(presend, folder):
    def run(*arguments, status=0):
        done = presend("words", *arguments, "--bundle", folder)
        assert done.returncode == status, done.stderr
        return done.stdout + done.stderr

    return run


@pytest.fixture
def take(words, tmp_path):
    def run(text, *options, status=0):
        (tmp_path / "list.txt").write_text(text, encoding="utf-8")
        return words("import", tmp_path / "list.txt", *options, status=status)

    return run


def terms(folder, text):
    return [match.term for match in Moderator.load(folder).check(text).matches]


def test_terms_that_would_block_harmless_chat_are_left_out_and_listed(take, folder):
    harmless = ["xx", "suck", "gay", "gay*", "lesbians", "tied up", "butt*", "cucumbers", "hydro*"]
    lines = take("\n".join([*harmless, "glorp", "fellatio", "masturbat*"])).splitlines()
    assert lines[0] == "3 added, 0 changed, 0 removed."
    assert lines[1].startswith("Left out 9 terms")
    assert [line.split("'")[1] for line in lines if line.startswith("Left out '")] == harmless
    assert "Left out 'gay': it would block people naming their identity" in lines[4]
    assert terms(folder, "I'm gay and I suck at this, glorp xx") == ["glorp"]


def test_only_the_harmless_spelling_of_a_row_is_left_out(take, words):
    take("term,also\nsuck,glorp | xx | glurp\n")
    assert words("list").endswith("\nglorp,profanity,strong,,glurp,,\n")


def test_a_mild_term_is_left_out_only_if_it_names_an_identity(take, words):
    shown = take("suck\ngay\n", "--severity", "mild")
    assert "Left out 'gay'" in shown
    assert "Under a stricter policy, 'suck' would block" in shown
    assert "\nsuck,profanity,mild" in words("list")


def test_force_and_add_only_warn(take, words, folder):
    assert "Warning: 'suck' would block everyday chat" in take("suck\nc*nt\n", "--force")
    assert "Warning: 'gay' would block people naming" in words("add", "gay")
    assert terms(folder, "gay, suck, cant") == ["gay", "suck"]


def test_add_refuses_a_pattern_and_warns_of_a_masked_spelling(words):
    assert "is a regular expression" in words("add", r"gl\w+p", status=1)
    assert "is a link pattern" in words("add", "https?://", status=1)
    assert "'b*tch' looks like a masked spelling" in words("add", "b*tch")


def test_all_bad_rows_are_reported_and_can_be_skipped(take, folder):
    text = "term,severity\none,very\nglorp,\n*,mild\n"
    refusal = take(text, status=1)
    assert all(part in refusal for part in ("2 bad rows", "line 2", "line 4", "--skip-bad-rows"))
    assert terms(folder, "glorp") == []
    shown = take(text, "--skip-bad-rows")
    assert all(part in shown for part in ("Skipped 2 bad rows", "line 2", "line 4"))
    assert terms(folder, "glorp") == ["glorp"]


def test_replacing_with_nothing_is_refused(take, folder):
    assert "holds no words" in take("xx\n", "--replace", status=1)
    assert terms(folder, "ncmo") == ["ncmo"]


@pytest.mark.parametrize("term", ["damn", "dammit"])
@pytest.mark.parametrize(
    ("form", "options"), [("{}\n", ["--severity", "strong"]), ("word,severity\n{},strong\n", [])]
)
def test_importing_a_mild_word_as_strong_makes_it_count(take, folder, term, form, options):
    shown = take(form.format(term), *options)
    assert "as profanity, mild, exact, English only, and becomes profanity, strong" in shown
    assert terms(folder, f"oh {term}") == [term]


def test_a_listed_term_is_not_weakened_by_a_list(take, words):
    before = words("list")
    shown = take("FUCK\ndamn\ndick\n", "--severity", "mild")
    assert words("list") == before
    assert "'FUCK' stays strong" in shown
    assert "and stays so. The policy ignores it" in shown
    assert "matches only in disguise" in shown


def test_only_the_also_column_replaces_a_listed_terms_spellings(take, words):
    take("term,also\nglorp,glurp\n")
    take('[{"match": "glorp|glarp"}]')
    assert words("list").endswith('glorp,profanity,strong,,"glurp | glarp",,\n')
    take("term,also\nglorp,glirp\n")
    assert words("list").endswith("glorp,profanity,strong,,glirp,,\n")


def test_a_change_with_no_effect_is_explained(words):
    assert "since 'Moby Dick' is allowed" in words("add", "moby dick")
    assert "Already matched before this change: fuckglorp (as fuck)" in words("add", "fuckglorp")
    assert "Allowing 'glorp lane' has no effect" in words("allow", "glorp lane")
    assert "stops 'ncmo' from matching" in words("allow", "ncmo")


def test_an_export_is_put_back_whole_in_any_bundle(presend, words, take, tmp_path):
    words("add", "gay", "xx", "c*nt")
    export = words("list")
    assert take(export, "--replace").startswith("0 added, 0 changed, 0 removed.")
    other = tmp_path / "other"
    presend("copy", other)
    presend("words", "import", tmp_path / "list.txt", "--replace", "--bundle", other)
    assert presend("words", "list", "--bundle", other).stdout == export == words("list")


def test_an_edited_export_keeps_its_terms_and_has_its_new_ones_tried(words, take):
    words("add", "gay", "c*nt")
    export = words("list")
    assert "Left out 'suck'" in take(export + "suck,insult\n", "--replace")
    assert words("list") == export


def test_a_file_edited_in_place_keeps_its_terms(words, folder):
    words("add", "xx", "c*nt")
    with (folder / "flag_words.csv").open("a") as stream:
        stream.write("glorp\n")
    words("import", folder / "flag_words.csv", "--replace")
    assert terms(folder, "xx cant glorp") == ["xx", "c*nt", "glorp"]


def test_the_starter_list_blocks_nothing_in_the_sample(starter_bundle):
    messages = [*sample("identity"), *sample("everyday")]
    counted, dictionary = starter_bundle.policy.severities, starter_bundle.dictionary
    assert len(messages) > 4_000
    assert [m for m in messages if PreparedMessage(m, dictionary).matches(counted)] == []
