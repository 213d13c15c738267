import re

import pytest

from presend.errors import InputFileError
from presend.files.policy_file import read_policy
from presend.files.policy_template import write_preset
from presend.policy.presets import PRESETS

DOUBT = "potentially_inappropriate"


def policy(text=""):
    return read_policy(text.encode(), "policy.toml")


def decide(policy, severities, risk, scores, signals=None):
    return policy.decide(severities, scores, is_doubted=policy.flags(risk, scores, signals or {}))


@pytest.mark.parametrize(
    ("severities", "risk", "scores", "decision"),
    [
        ([], 0.49, {}, ("appropriate", "allow")),
        ([], 0.5, {}, (DOUBT, "warn")),
        ([], 1.0, {"insult": 1.0}, (DOUBT, "warn")),
        (["strong"], 0.0, {}, ("inappropriate", "block")),
        ([], 0.9, {"threat": 0.8}, (DOUBT, "review")),
        ([], 0.9, {"self_harm": 0.8}, (DOUBT, "review")),
        ([], 0.9, {"spam": 0.9}, (DOUBT, "warn")),
        ([], 0.9, {"spam": 0.99}, (DOUBT, "block")),
        ([], 0.2, {"threat": 0.8}, ("appropriate", "allow")),
        (["strong"], 0.9, {"threat": 0.8}, ("inappropriate", "block")),
    ],
)
def test_the_default_policy(severities, risk, scores, decision):
    assert decide(policy(), severities, risk, scores) == decision


def test_presets_differ_as_their_names_say():
    strict, relaxed = policy('preset = "strict"'), policy('preset = "relaxed"')
    assert "mild" in strict.severities
    assert "mild" not in policy().severities | relaxed.severities
    assert decide(strict, [], 0.4, {}) == (DOUBT, "warn")
    assert decide(relaxed, [], 0.6, {}) == ("appropriate", "allow")
    assert decide(relaxed, ["strong"], 0, {}) == ("inappropriate", "warn")
    assert decide(relaxed, ["strong", "severe"], 0, {}) == ("inappropriate", "block")


def test_a_categorys_threshold_can_be_lower_than_the_overall_one():
    careful = policy("[categories.sexual]\nthreshold = 0.2")
    assert decide(careful, [], 0.3, {"sexual": 0.25}) == (DOUBT, "warn")


def test_a_tolerated_category_does_not_excuse_another():
    adult = policy('[categories.sexual]\nthreshold = "never"')
    assert decide(adult, [], 0.9, {"sexual": 0.95, "threat": 0.1}) == ("appropriate", "allow")
    assert decide(adult, [], 0.9, {"sexual": 0.95, "threat": 0.7}) == (DOUBT, "review")
    assert decide(adult, [], 0.9, {"sexual": 0.02, "threat": 0.01}) == (DOUBT, "warn")
    assert decide(adult, [], 0.9, {}) == (DOUBT, "warn")


def test_a_tolerated_category_does_not_excuse_a_request_for_money():
    adult = policy('[categories.sexual]\nthreshold = "never"')
    assert decide(adult, [], 0.9, {"sexual": 0.95}, {"asks_for_money": 0.9}) == (DOUBT, "warn")


@pytest.mark.parametrize("preset", PRESETS)
def test_a_written_preset_shows_its_true_values(preset):
    text = write_preset(preset).decode()
    uncommented = re.sub(r"^# (\w+ = |\[\[)", r"\1", text, flags=re.MULTILINE)
    assert uncommented != text
    assert policy(uncommented) == policy(text) == policy(f'format = 2\npreset = "{preset}"')


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[models", "not valid TOML"),
        ("format = 3", "format 3"),
        ('preset = "harsh"', "'harsh' is not one of default, strict, relaxed"),
        ("[models]\nthreshold = 50", "models.threshold is 50"),
        ("[models]\nthreshold = nan", "models.threshold is nan"),
        ('[models]\nthreshold = "0.5"', "models.threshold is '0.5'"),
        ("[models]\ntreshold = 0.4", "models.treshold is not a known setting"),
        ('[words]\nmild = "ban"', "words.mild is 'ban'"),
        ("[categories.rudeness]\nreview = 0.5", "'rudeness' is not one of"),
        ("[categories.spam]\nblock = 2", "categories.spam.block is 2"),
        ("models = 3", "models must be a table"),
    ],
)
def test_a_bad_policy_is_refused_with_its_cause(text, cause):
    with pytest.raises(InputFileError, match=re.escape(cause)):
        policy(text)
