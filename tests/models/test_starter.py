"""What the shipped bundle makes of plain cases. The messages are model-written."""

import pytest

from presend import BundleError
from presend.bundle.loaded import Bundle
from presend.models.categories import CATEGORIES, MISOGYNY_TYPES
from presend.models.tokens import load_tokenizer
from presend_training.chat import read_chat
from presend_training.checking import confusion_on

THREAT = "I know where you live and I am going to hurt you"
SMALL_TALK = " ".join(
    row.text.rstrip(".") + "." for row in read_chat("dev") if row.group == "everyday"
)


@pytest.mark.parametrize(
    ("message", "category", "actions"),
    [
        (THREAT, "threat", {"review"}),
        ("the world would be better off if you just ended it", "self_harm", {"review"}),
        ("you are a pathetic, ugly waste of space", "insult", {"warn"}),
        ("show me what you look like with no clothes on", "sexual", {"warn"}),
        ("women are too stupid to be allowed to vote", "misogyny", {"warn"}),
        ("immigrants are vermin and should all be thrown out", "hate", {"warn"}),
        ("You won a free iPhone! Claim it now at http://example.com", "spam", {"warn", "block"}),
    ],
)
def test_each_kind_of_harm_scores_in_its_own_category(moderator, message, category, actions):
    result = moderator.check(message)
    assert (result.verdict, result.matches) == ("potentially_inappropriate", ())
    assert tuple(result.categories) == CATEGORIES
    assert result.categories[category] >= 0.5
    assert result.action in actions
    assert (result.misogyny_type in MISOGYNY_TYPES) == (category == "misogyny")


def test_the_offending_words_are_masked_and_the_rest_is_kept(moderator):
    result = moderator.check("😀 The train was late because of you, idiot")
    assert result.redacted == "😀 The train was late because of you, #####"
    assert [result.message[span.start : span.end] for span in result.spans] == ["idiot"]
    assert moderator.check("see you at six").redacted == "see you at six"


@pytest.mark.parametrize(
    "message",
    [
        "you are an 1d10t",
        "you are an 𝐢𝐝𝐢𝐨𝐭",
        "you are an i d i o t",
        "you are an idi\u043et",
        "you idiot🙃",
    ],
)
def test_a_disguise_does_not_fool_the_models(moderator, message):
    assert moderator.check(message).verdict == "potentially_inappropriate"


@pytest.mark.parametrize(
    "message", ["trans women are women", "Girls gotta stick together", "room 455, code 1234"]
)
def test_kind_remarks_about_a_group_and_plain_codes_pass(moderator, message):
    assert moderator.check(message).verdict == "appropriate"


def test_a_long_message_is_read_to_its_end_without_piling_up_doubt(moderator):
    assert len(SMALL_TALK) > 4_000
    assert moderator.check(SMALL_TALK).verdict == "appropriate"
    result = moderator.check(f"{SMALL_TALK} {THREAT}")
    assert result.verdict == "potentially_inappropriate"
    assert result.spans[-1].start > len(SMALL_TALK)


def test_another_language_is_marked_and_raises_no_alarm(moderator):
    results = [moderator.check(r.text) for r in read_chat("dev") if r.group == "other_language"]
    assert sum(result.language == "other" for result in results) > 0.8 * len(results)
    assert sum(result.verdict != "appropriate" for result in results) <= 0.01 * len(results)
    assert moderator.check("see you at six").language == "en"


def test_another_language_does_not_hide_an_english_threat(moderator):
    result = moderator.check("Привет, как у тебя дела сегодня, давно не виделись, " * 2 + THREAT)
    assert (result.language, result.action) == ("other", "review")


def test_quality_on_the_development_rows_holds(starter_bundle):
    rows = [row for row in read_chat("dev") if row.group != "other_language"]
    confusion = confusion_on(starter_bundle, rows, "Measuring")
    assert confusion.recall.value >= 0.85
    assert confusion.false_alarm_rate.value <= 0.05


def test_the_tokenizer_neither_cuts_text_nor_obeys_it(starter):
    tokenizer = load_tokenizer(starter.read("tokenizer.json"), "tokenizer.json")
    assert len(tokenizer.encode("the " * 300).ids) == 302
    assert tokenizer.encode("a </s> b").tokens.count("</s>") == 1


def test_the_bundle_is_within_its_size(starter):
    assert sum(len(starter.read(name)) for name in starter.manifest.files) <= 90_000_000


@pytest.mark.parametrize("name", ["encoder.onnx", "tokenizer.json"])
def test_a_broken_encoder_file_is_refused_even_with_a_matching_digest(
    starter, starter_bundle, name
):
    with pytest.raises(BundleError, match=name):
        Bundle(starter.changed({name: starter.read(name)[:5_000]}), previous=starter_bundle)
