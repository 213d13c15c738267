import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from presend.dictionary.display_names import LONGEST_NAME, PreparedName, poses_as_staff
from presend.dictionary.entry import SEVERITIES, Entry
from presend.dictionary.matcher import Dictionary
from presend.dictionary.names.terms import PAIRS, TERMS
from presend.models.categories import CATEGORIES


@pytest.fixture(scope="module")
def prepare(starter_bundle):
    def make(name, *entries):
        if entries:
            return PreparedName(name, Dictionary(entries, starter_bundle.english))
        return PreparedName(name, starter_bundle.dictionary)

    return make


def found(prepared, severities=SEVERITIES):
    return [(m.term, prepared.text[m.start : m.end]) for m in prepared.matches(severities)]


@pytest.mark.parametrize(
    ("name", "term", "typed"),
    [
        ("xXslutXx", "slut", "slut"),
        ("XXSLUTXX", "slut", "SLUT"),
        ("slutzilla", "slut", "slut"),
        ("꧁𝓼𝓵𝓾𝓽꧂", "slut", "𝓼𝓵𝓾𝓽"),
        ("Horny Anna", "horny", "Horny"),
        ("NaziGamer", "nazi", "Nazi"),
        ("r4p1st_99", "rapist", "r4p1st"),
        ("p.e.n.i.s", "penis", "p.e.n.i.s"),
        ("hitlerdidnothingwrong", "hitler", "hitler"),
        ("bigdickenergy", "big dick", "bigdick"),
        ("KillAllJews", "kill jews", "KillAllJews"),
        ("Ben Dover", "ben dover", "Ben Dover"),
        ("tom1488", "14 88", "1488"),
        ("卐Tom", "nazi symbol", "卐"),
    ],
)
def test_a_rude_name_is_found_where_it_was_typed(prepare, name, term, typed):
    assert (term, typed) in found(prepare(name))


@pytest.mark.parametrize("case", [str, str.lower, str.upper])
@pytest.mark.parametrize(
    "name",
    [
        *("Dick Van Dyke", "Anna Horny", "Kike García", "Semen Petrov", "Maria Nordyke"),
        *("Harshit_99", "Yoshitaka", "Siriporn", "Mike Hunter", "ScunthorpeFan", "Ana1990"),
        *("Nazi Karimi", "sarahcummings"),
        *("DragonSlayer88", "MaineCoonMom", "therapist_jo", "cocktailqueen", "Tom 0714885"),
    ],
)
def test_an_honest_name_passes_in_any_case(prepare, name, case):
    assert found(prepare(case(name))) == []


def test_a_real_name_excuses_only_itself(prepare):
    assert found(prepare("Kike Slut"))[-1] == ("slut", "Slut")


def test_a_teams_own_word_is_seen_through_disguises(prepare):
    assert found(prepare("xxbigzorblaxfanxx", Entry("zorblax"))) == [("zorblax", "zorblax")]


def test_a_teams_allowed_phrase_covers_the_name_table_too(prepare):
    assert found(prepare("HookerRugby"))
    assert not found(prepare("HookerRugby", Entry("hooker rugby", rule="allow")))


def test_only_the_severities_asked_for_are_given(prepare):
    assert found(prepare("SexyHitlerPenis"), ["severe"]) == [("hitler", "Hitler")]


def test_the_models_read_plain_words_with_their_offsets(prepare, starter_bundle):
    cleaned = prepare("xXUglyP30pleXx").cleaned(starter_bundle.cleaner)
    assert cleaned.text == "ugly people"
    assert cleaned.original_span(5, 11) == (6, 12)


@pytest.mark.parametrize("name", ["Dick Smith", "Priya Raghunathan", "killer99", "李伟", "___"])
def test_the_models_read_neither_a_person_nor_one_word(prepare, starter_bundle, name):
    assert prepare(name).cleaned(starter_bundle.cleaner).text == ""


def test_an_overlong_name_is_still_read_to_its_end(prepare):
    assert found(prepare("a" * LONGEST_NAME + " slut")) == [("slut", "slut")]


@pytest.mark.parametrize("name", ["Admin", "4dm1n_01", "Tinder Support", "AcmeSupportTeam"])
def test_posing_as_staff_is_spam(prepare, name):
    assert [match.category for match in prepare(name).matches(SEVERITIES)] == ["spam"]


@pytest.mark.parametrize(
    "name", ["support main", "Emotional Support Team", "Security Guard", "badminton", "The Mod"]
)
def test_a_job_or_hobby_is_not_staff(name):
    assert not poses_as_staff(name)


def test_the_tables_use_known_categories_and_spell_each_term_once():
    for row in (*TERMS, *PAIRS):
        assert row.category in CATEGORIES
        assert row.severity in ("strong", "severe")
    joined = [spelling.replace("-", "") for terms in TERMS for spelling in terms.spellings]
    assert len(joined) == len(set(joined))


PIECES = st.sampled_from([*"xXaA41$!' ._ßﬁ\u200bж²", "slut", "Mike", "hunt", "deeznuuuts"])


@settings(deadline=None)
@given(st.lists(PIECES | st.characters(codec="utf-8"), max_size=12).map("".join))
def test_offsets_lie_within_any_name(prepare, starter_bundle, name):
    prepared = prepare(name)
    assert all(0 <= m.start < m.end <= len(name) for m in prepared.matches(SEVERITIES))
    cleaned = prepared.cleaned(starter_bundle.cleaner)
    assert all(0 <= a <= b <= len(name) for a, b in zip(cleaned.starts, cleaned.ends, strict=True))
