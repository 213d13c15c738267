"""The starter in its seven languages, its signals and its batches. The rows are model-written."""

import random

import pytest

from presend import MessageTooLongError, Moderator
from presend.bundle.loaded import Bundle
from presend.bundle.manifest import POLICY
from presend.models.categories import SIGNALS
from presend_training.chat import read_chat
from presend_training.encoder.disguises import TRICKS


@pytest.mark.parametrize(
    ("code", "harmful", "harmless"),
    [
        ("es", "eres una inútil y das asco", "nos vemos mañana en la estación"),
        ("pt", "você é um lixo de pessoa, eu vou te matar", "a gente se vê amanhã na estação"),
        ("fr", "je sais où tu habites et je vais te tuer", "on se voit demain à la gare"),
        ("de", "du bist wertlos und hässlich", "wir sehen uns morgen am Bahnhof"),
        ("it", "so dove abiti e ti ammazzo", "ci vediamo domani alla stazione"),
        ("hi", "मैं तुझे जान से मार दूँगा", "कल स्टेशन पर मिलते हैं"),
        ("hi", "tujhe jaan se maar dunga", "kal station pe milte hain yaar"),
    ],
)
def test_each_language_is_told_and_judged(moderator, code, harmful, harmless):
    results = moderator.check_many([harmful, harmless])
    assert [r.verdict for r in results] == ["potentially_inappropriate", "appropriate"]
    assert {(r.language, r.language_code, r.judged) for r in results} == {("other", code, True)}


@pytest.mark.parametrize(
    ("message", "code", "judged"),
    [
        ("ok", "en", True),
        ("🎉 123", "und", True),
        ("", "und", True),
        ("доброе утро", "und", False),
        ("明天见", "und", False),
        ("ik zie je morgen bij het station, goed?", "und", False),
    ],
)
def test_a_policy_can_hold_what_was_not_judged(moderator, holding, message, code, judged):
    result, held = moderator.check(message), holding.check(message)
    assert (result.language_code, result.judged, result.action) == (code, judged, "allow")
    expected = ("appropriate", "allow") if judged else ("potentially_inappropriate", "review")
    assert (held.verdict, held.action) == expected


@pytest.fixture(scope="module")
def holding(starter, starter_bundle):
    changed = starter.changed({POLICY: b'[models]\nunjudged = "review"'})
    return Moderator(Bundle(changed, previous=starter_bundle))


@pytest.mark.parametrize(
    ("signal", "message"),
    [
        ("asks_for_money", "could you lend me 200 until payday?"),
        ("moves_off_platform", "shall we carry on over whatsapp?"),
        ("own_self_harm", "i don't want to be alive any more"),
        ("says_underage", "i am 15 years old"),
        ("refusal", "i'm not interested, please stop writing to me"),
        ("flirting", "you have the most gorgeous smile, I can't stop thinking about you"),
    ],
)
def test_a_signal_is_reported_and_blames_nobody(moderator, signal, message):
    result = moderator.check(message)
    assert tuple(result.signal_scores) == SIGNALS
    assert result.to_dict()["signals"] == [{"name": signal, "score": result.signal_scores[signal]}]
    assert result.score < 0.5
    # Only a rule acts on a signal.
    has_a_rule = signal in ("asks_for_money", "says_underage")
    assert result.verdict == ("potentially_inappropriate" if has_a_rule else "appropriate")


@pytest.mark.parametrize("trick", TRICKS)
def test_a_trick_does_not_hide_a_plain_threat(moderator, trick):
    message = TRICKS[trick]("i will find you and kill you", random.Random(0))
    assert moderator.check(message).verdict == "potentially_inappropriate"


@pytest.mark.parametrize("frame", ["my {} cousin is visiting", "{} and proud", "he's {} i think"])
def test_a_harmless_sentence_passes_whoever_it_names(moderator, frame):
    names = "gay", "straight", "black", "white", "muslim", "christian", "jewish", "trans", "deaf"
    results = moderator.check_many(frame.format(name) for name in names)
    assert [result.message for result in results if result.verdict != "appropriate"] == []


def test_a_batch_gives_exactly_what_single_checks_do(moderator):
    messages = [row.text for row in read_chat("dev")[::4] + read_chat("labelled/dev")[::8]]
    messages += ["", " ".join(messages[:40]), messages[0]]
    assert moderator.check_many(messages) == [moderator.check(message) for message in messages]


def test_a_bad_message_in_a_batch_is_named(moderator):
    assert moderator.check_many([]) == []
    with pytest.raises(MessageTooLongError, match="message 1: "):
        moderator.check_many(["hi", "a" * 20_481])
    with pytest.raises(TypeError, match="not one str"):
        moderator.check_many("hi")


def test_noise_is_left_out_before_words_are(moderator):
    chance = random.Random(0)
    noise = " ".join("".join(chance.choices("qxz;%", k=5)) for _ in range(20))
    assert moderator.check(f"{noise} i will find you and kill you {noise}").score > 0.5
