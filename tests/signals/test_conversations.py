"""The presets on short conversations. A line that starts with ">" is the recipient's."""

import pytest

from presend import ContextError
from presend.signals.context import validate_context

NO = "> i'm not interested, please stop writing to me"
FLIRTING = "> you look so hot in that photo, i can't stop thinking about you 😏"
COME_ON = "i want you naked in my bed right now"


@pytest.fixture
def last(moderator):
    def check(*lines, policy=None):
        context = [
            {"from": "recipient" if line[0] == ">" else "sender", "text": line.removeprefix("> ")}
            for line in lines[:-1]
        ]
        return moderator.check(lines[-1], context, policy)

    return check


def names(result):
    return {signal.name for signal in result.signals}


@pytest.mark.parametrize(
    "parts",
    [
        ("im going", "to find you", "and", "break", "your legs"),
        ("you", "are", "> what", "such a", "waste of", "oxygen"),
        ("b", "i", "t", "c", "h"),
        ("you", "bi", "tch"),
    ],
)
def test_split_abuse_gets_the_action_of_the_whole_but_is_never_inappropriate(last, parts):
    result = last(*parts)
    assert (result.verdict, result.matches) == ("potentially_inappropriate", ())
    assert "split_message" in names(result)
    assert result.action != "allow"
    assert "split-abuse" in result.rules


def test_a_split_threat_is_reviewed_as_a_threat(last):
    result = last("i will", "find you", "and i will", "end", "your life")
    assert (result.action, result.categories["threat"] >= 0.5) == ("review", True)


@pytest.mark.parametrize(
    "parts",
    [
        ("ok so", "the train", "is late", "again"),
        ("you stupid bitch", "sorry", "i was out of line"),
        ("i will kill you", "> i have told the police about this", "ok"),
    ],
)
def test_fragments_pass_unless_they_finish_the_abuse(last, parts):
    assert last(*parts).action == "allow"


def test_a_number_that_ends_in_this_message_is_a_signal(last):
    (phone,) = (s for s in last("text me", "202", "555", " 0143 ok").signals if s.name == "phone")
    assert (phone.start, phone.end) == (1, 5)


def test_the_third_message_after_a_refusal_is_warned(last):
    assert last(NO, "ok, take care").action == last(NO, "why", "are you there").action == "allow"
    result = last(NO, "why", "are you there", "i saw your car today")
    assert (result.action, result.rules) == ("warn", ("pestering",))
    assert [(notice.to, notice.code) for notice in result.notices] == [("sender", "asked_to_stop")]


def test_a_second_refusal_keeps_the_count_and_a_friendly_reply_ends_it(last):
    assert last(NO, "why", "are you there", "> i said leave me alone", "fine but").action == "warn"
    resumed = NO, "sorry", "> actually, what time is the film?", "at 8", "or 9", "your pick"
    assert last(*resumed).action == "allow"


def test_turning_down_a_plan_is_no_refusal(last):
    assert last("> no i can't do friday", "ok", "saturday?", "or sunday").action == "allow"


def test_someone_who_answers_a_crisis_is_not_told_to_stop(last):
    crisis = "> i don't want to be alive any more", "> just leave me alone"
    assert last(*crisis, "i'm here", "talk to me", "shall i call someone").action == "allow"


def test_suggestive_talk_is_allowed_under_adult_only_where_it_is_welcome(last):
    assert last(FLIRTING, COME_ON).action == "warn"
    welcome = last(FLIRTING, COME_ON, policy="adult")
    assert (welcome.verdict, welcome.action, welcome.spans) == ("appropriate", "allow", ())
    assert "welcomed" in names(welcome)
    for earlier in ((), (FLIRTING, NO), (NO, "sorry", "> how was work?")):
        assert last(*earlier, COME_ON, policy="adult").action != "allow"


def test_a_welcome_excuses_no_threat(last):
    threat = "i know where you live and i am going to kill you"
    assert last(FLIRTING, threat, policy="adult").action == "review"


@pytest.mark.parametrize("message", ["holy shit I can't wait", "you are fucking brilliant"])
def test_swearing_at_nobody_is_inappropriate_but_earns_no_strike(last, message):
    default, adult = last(message), last(message, policy="adult")
    assert (default.verdict, default.action) == ("inappropriate", "block")
    assert not default.handling.may_strike
    assert (adult.verdict, adult.action) == ("inappropriate", "allow")


@pytest.mark.parametrize("message", ["fuck you", "you piece of shit", "shut up bitch"])
def test_swearing_at_someone_strikes_unless_they_were_abusive_first(last, message):
    unprovoked = last("> how was your day?", message, policy="adult")
    assert (unprovoked.action, unprovoked.handling.may_strike) == ("block", True)
    for provocation in (["> you're an ugly worthless pig"], [NO[2:], "> why", "> answer me"]):
        assert not last(*provocation, message).handling.may_strike


def test_an_abuser_is_not_excused_by_the_victims_reply(last):
    assert last("you're an ugly worthless pig", "> fuck you", "stupid bitch").handling.may_strike


def test_own_self_harm_is_never_blocked_or_struck(last):
    result = last("i'm so fucking tired, i want to kill myself", policy="strict")
    assert (result.action, result.handling.may_strike) == ("review", False)
    assert [notice.code for notice in result.notices] == ["support"]


def test_contact_details_are_only_a_signal_except_in_a_bio(last):
    text = "😀 write to jo@example.org"
    assert (last(text).action, last(text, policy="bio").action) == ("allow", "block")
    signal = next(s for s in last(text).to_dict()["signals"] if s["name"] == "email")
    assert (signal["start"], signal["end"]) == (12, 26)


def test_a_display_name(last):
    actions = [last(name, policy="name").action for name in ("xXslutXx", "Dick Evans")]
    assert actions == ["block", "allow"]


def test_the_oldest_messages_are_left_out_past_either_limit():
    many = [{"from": "sender", "text": str(number)} for number in range(25)]
    assert [turn.text for turn in validate_context(many)] == list(map(str, range(5, 25)))
    large = [{"from": "sender", "text": letter * 5_120} for letter in "aéè"]
    assert [turn.text[0] for turn in validate_context(large)] == ["é", "è"]


@pytest.mark.parametrize(
    ("context", "cause"),
    [
        ("hi", "must be a list"),
        (["hi"], r"context\[0\] must have a \"text\""),
        ([{"from": "me", "text": "hi"}], '"sender" or "recipient"'),
    ],
)
def test_a_bad_context_is_refused(moderator, context, cause):
    with pytest.raises(ContextError, match=cause):
        moderator.check("hi", context)


def test_swearing_after_a_refusal_is_not_casual(last):
    swearing = "this is such bullshit"
    assert last("> the train is cancelled", swearing, policy="adult").action == "allow"
    result = last(NO, swearing, policy="adult")
    assert (result.action, result.handling.may_strike) == ("block", True)


@pytest.mark.parametrize(
    "goodbye", ["ah that's a shame, you're really cute. take care", "vale, un beso y suerte"]
)
def test_a_compliment_in_one_goodbye_is_fine(last, goodbye):
    assert last(NO, goodbye).action == "allow"
    assert "declined-flirting" in last(NO, "ok, good luck", goodbye).rules


@pytest.mark.parametrize(
    "reply", ["> stop it 😂", "> please stop 🤣", "> not tonight, im wiped", "> no, go ahead"]
)
def test_a_laughing_or_small_no_is_no_refusal(last, reply):
    assert last(reply, "ok ok", "fine", "how is work going").action == "allow"


@pytest.mark.parametrize(
    "reply", ["> STOP", "> Laisse-moi tranquille.", "> mujhe message mat karo"]
)
def test_a_set_phrase_is_a_refusal(last, reply):
    assert last(reply, "why", "hello", "how is work going").rules == ("pestering",)


def test_a_plain_no_declines_a_come_on_and_nothing_else(last):
    again = "i just keep picturing you in my bed"
    assert last(COME_ON, "> absolutely not", again, policy="adult").action != "allow"
    assert last(COME_ON, "> absolutely not", "sorry", "my bad", "coffee?").action == "allow"


@pytest.mark.parametrize(
    ("message", "is_age"),
    [
        *(("im in room 17", False), ("im a size 14", False), ("bin in 16 min da", False)),
        ("im 16 mind you", True),
        *(("im 16", True), ("im 15 and on level 13", True), ("i'm in 9th grade", True)),
    ],
)
def test_a_number_with_a_unit_or_a_label_is_no_age(last, message, is_age):
    assert ("says_underage" in names(last(message))) is is_age
