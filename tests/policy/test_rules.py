"""Policy format 2: rules, notices and named policies."""

import re

import pytest

from presend import Moderator, UnknownPolicyError
from presend.bundle.loaded import Bundle
from presend.bundle.manifest import POLICY
from presend.errors import InputFileError
from presend.files.policy_file import read_policies

PHONE = "call me on 415 555 0134"
SMALL_TALK = [{"from": "recipient", "text": "the train is late again"}]
NUMBERS_WAIT = """
[[rules]]
name = "numbers-wait"
when = { phone = true, context_length = { below = 5 } }
action = "block"
"""


@pytest.fixture
def under(starter, starter_bundle):
    def build(text, number=2):
        changed = starter.changed({POLICY: f"format = {number}\n{text}".encode()})
        return Moderator(Bundle(changed, previous=starter_bundle))

    return build


def test_a_rule_applies_only_when_all_its_conditions_hold(under):
    check = under(NUMBERS_WAIT).check
    early = check(PHONE, SMALL_TALK * 4)
    assert (early.verdict, early.action) == ("potentially_inappropriate", "block")
    assert early.rules == ("numbers-wait",)
    for result in (check(PHONE, SMALL_TALK * 5), check("see you at six")):
        assert (result.verdict, result.rules) == ("appropriate", ())


def test_a_rule_that_allows_is_named_and_changes_nothing(under):
    result = under(NUMBERS_WAIT.replace("block", "allow")).check(PHONE)
    assert (result.verdict, result.rules) == ("appropriate", ("numbers-wait",))


def test_a_rule_of_the_same_name_replaces_the_presets_or_switches_it_off(under, moderator):
    asking, rule = "could you lend me 200 until payday?", '[[rules]]\nname = "money-request"\n'
    assert [notice.to for notice in moderator.check(asking).notices] == ["recipient"]
    replaced = under(rule + 'when = { asks_for_money = true }\naction = "review"').check(asking)
    assert (replaced.action, replaced.notices) == ("review", ())
    assert under(rule + "enabled = false").check(asking).action == "allow"


def test_a_notice_is_reworded_for_every_policy(under):
    team = under('[notices.support]\ntext = "Ring 116 123"\n[policies.sister]')
    for policy in (None, "sister", "adult"):
        (notice,) = team.check("i don't want to be alive any more", policy=policy).notices
        assert (notice.to, notice.code, notice.text) == ("sender", "support", "Ring 116 123")


def test_a_named_policy_has_its_own_rules_and_the_deployments_strikes(under):
    text = '[strikes]\nwarn_at = 3\n[policies.sister]\npreset = "strict"'
    text += NUMBERS_WAIT.replace("[[rules]]", "[[policies.sister.rules]]")
    team = under(text)
    for message in (PHONE, "what a load of crap"):
        assert team.check(message, policy="sister").action == "block"
        assert team.check(message).action != "block"
    assert read_policies(text.encode(), "p").named("sister").strikes.warn_at == 3
    with pytest.raises(UnknownPolicyError, match=r"one of default, .*, sister"):
        team.check("hi", policy="brother")


def test_a_teams_domains_decide_what_is_suspicious(under):
    team = under('[links]\nrefused = ["Example.org"]\nallowed = ["paypal-login.example.com"]')
    assert team.check("see https://www.example.org/menu").rules == ("suspicious-link",)
    assert team.check("see https://paypal-login.example.com").rules == ()


def test_a_policy_of_format_1_has_no_rules(under):
    old = under("", number=1)
    letters = [{"from": "sender", "text": letter} for letter in "shi"]
    for result in (old.check("i am 15 years old"), old.check("t", letters)):
        assert (result.action, result.rules, result.notices) == ("allow", (), ())
    assert old.check("holy shit").handling.may_strike
    assert old.check(PHONE, policy="bio").action == "block"


def test_a_limit_does_not_lower_another_rules_action(under):
    result = under('preset = "adult"' + NUMBERS_WAIT).check(f"holy shit, {PHONE}")
    assert (result.action, set(result.rules)) == ("block", {"casual-swearing", "numbers-wait"})


def rule(lines):
    return f'[[rules]]\nname = "mine"\n{lines}'


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (rule("when = { phon = true }"), "rule 'mine', when names 'phon', which is no signal"),
        (rule("when = { phon = true }"), "did you mean 'phone'?"),
        (rule("when = { phone = 1 }"), "rule 'mine', when.phone is 1, but must be true, false"),
        (rule("when = { phone = { over = 1 } }"), "when.phone.over is not a known setting"),
        (rule("when = { phone = {} }"), "when.phone needs `from`, `below` or both"),
        (rule("when = { threat = { from = 60 } }"), "scores go from 0 to 1"),
        (rule("when = { copies = { from = 5, below = 5 } }"), "when.copies can never hold"),
        (rule("when = {}"), "rule 'mine', when needs at least one condition"),
        (rule('action = "warn"'), "rule 'mine', when is missing"),
        (rule('when = { phone = true }\naction = "ban"'), "rule 'mine', action is 'ban'"),
        (rule("when = { phone = true }\nacton = 1"), "rule 'mine', acton is not a known setting"),
        (rule('when = { phone = true }\nnotices = ["x"]'), "there is no [notices.x]"),
        (rule("enabled = false"), "no rule 'mine' to switch off"),
        (rule("when = { phone = true }\n") * 2, "two rules have the name 'mine'"),
        ("[[rules]]\nwhen = { phone = true }", "rule number 1 needs a name"),
        ('[rules]\nname = "mine"', "starts with [[rules]]"),
        ("format = 1\n" + NUMBERS_WAIT, "rules needs `format = 2`"),
        ('[notices.mine]\ntext = "hi"', "notices.mine.to is missing"),
        ('[links]\nrefused = ["not a domain"]', "links.refused holds 'not a domain'"),
        ("[policies.sister.strikes]\nwarn_at = 1", "policy 'sister': strikes is set once"),
        ("[policies.sister.models]\nthreshold = 2", "policy 'sister': models.threshold is 2"),
        ('[policies."a b"]', "a name takes up to 64 letters"),
        ('policies = "sister"', "must hold tables"),
    ],
)
def test_an_error_names_the_rule_and_the_key(text, cause):
    with pytest.raises(InputFileError, match=re.escape(cause)):
        read_policies(text.encode(), "policy.toml")
