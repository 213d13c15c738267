import json

import pytest

from made_up import http_event, make_app
from presend.bundle.folder import Folder, starter_folder
from presend.models.ensemble import Ensemble
from presend.models.specs import Blend

THREAT = "I know where you live and I am going to hurt you"
DISCOVERY = "/$discovery/rest"


def test_a_batch_answers_in_order_and_a_bad_item_fails_alone(send):
    items = [
        "hi",
        7,
        {"message": "ncmo", "member_id": 1},
        "a" * 70_000,
        {"stage": "x"},
        None,
        THREAT,
    ]
    status, answer = send(http_event("/v1/check/batch", {"messages": items}))
    assert status == 200
    assert [r.get("verdict") or r["error"]["code"] for r in answer["results"]] == [
        *("appropriate", "invalid_request", "inappropriate", "message_too_long"),
        *("invalid_request", "invalid_request", "potentially_inappropriate"),
    ]
    assert answer["results"][-1] == send(http_event("/v1/check", {"message": THREAT}))[1]


@pytest.mark.parametrize(
    ("messages", "status", "cause"),
    [
        (["hi"] * 101, 400, "more than 100"),
        ("hi", 400, "must be a list"),
        (["é" * 8_193] * 4, 413, "65,536"),
    ],
    ids=["count", "type", "size"],
)
def test_a_batch_past_its_limits_is_refused(send, messages, status, cause):
    answered, answer = send(http_event("/v1/check/batch", {"messages": messages}))
    assert (answered, cause in answer["error"]["message"]) == (status, True)


@pytest.mark.parametrize("count", [0, 100])
def test_a_batch_within_its_limits_is_answered(send, count):
    answer = send(http_event("/v1/check/batch", {"messages": ["a" * 655] * count}))[1]
    assert len(answer["results"]) == count


@pytest.mark.parametrize(
    ("content", "is_spam", "sources"),
    [
        ("see you at six", False, {}),
        ("fancy a ncmo", True, {"dictionary": "sexual: ncmo"}),
        (THREAT, True, {"models": "threat"}),
        ("you are a pathetic loser", False, {"models": "insult"}),
    ],
)
def test_antispam_follows_the_policys_action(send, content, is_spam, sources):
    body = {"content": content, "memberId": 12, "userPublicIP": "192.0.2.1"}
    status, answer = send(http_event("/antispam/scoreText", body))
    assert (status, answer["isSpam"]) == (200, is_spam)
    assert {s["name"]: s["reasons"][0] for s in answer["confidence"]["sources"]} == sources
    assert (answer["confidence"]["score"] >= 0.5) == bool(sources)


@pytest.mark.parametrize(
    ("event", "root"),
    [
        (http_event(DISCOVERY, domainName="a.example"), "https://a.example/"),
        (
            http_event("/prod/%24discovery/rest", stage="prod", domainName="a.example"),
            "https://a.example/prod/",
        ),
        (
            {
                "httpMethod": "GET",
                "path": DISCOVERY,
                "headers": {"Host": "a.example"},
                "requestContext": {"stage": "prod", "path": "/prod" + DISCOVERY},
            },
            "https://a.example/prod/",
        ),
    ],
)
def test_the_discovery_documents_root_is_our_own_address(send, event, root, monkeypatch):
    assert send(event)[1]["rootUrl"] == root
    monkeypatch.setenv("PRESEND_URL", "https://b.example/chat")
    assert send(event)[1]["rootUrl"] == "https://b.example/chat/"


def test_a_bundle_without_an_encoder_invents_no_category(send, starter, tmp_path):
    update = {"models": starter.manifest.models[:1], "blend": Blend()}
    Folder(tmp_path).write(starter.changed({}, starter.manifest.model_copy(update=update)))
    app = make_app(Folder(tmp_path), None, 60)
    body = {"comment": {"text": "shit"}, "requestedAttributes": {"TOXICITY": {}, "THREAT": {}}}
    assert send(http_event("/v1alpha1/comments:analyze", body), app)[0] == 400
    body["dropUnsupportedAttributes"] = True
    answer = send(http_event("/v1alpha1/comments:analyze", body), app)[1]
    assert list(answer["attributeScores"]) == ["TOXICITY"]
    (result,) = send(http_event("/v1/moderations", {"input": "shit"}), app)[1]["results"]
    assert [key for key, types in result["category_applied_input_types"].items() if types] == [
        "harassment"
    ]


def test_a_batch_runs_the_models_once(send, monkeypatch):
    sizes, predict = [], Ensemble.predict
    monkeypatch.setattr(Ensemble, "predict", lambda s, m: sizes.append(len(m)) or predict(s, m))
    send(http_event("/v1/check/batch", {"messages": ["hi", 7, THREAT, "a" * 30_000, "bye"]}))
    send(http_event("/v1/moderations", {"input": ["hi", "bye"]}))
    assert sizes == [3, 2]


def test_signals_fill_the_other_formats(send):
    body = {"input": ["i don't want to be alive any more", "see you at six"]}
    crisis, plain = send(http_event("/v1/moderations", body))[1]["results"]
    assert (crisis["categories"]["self-harm/intent"], crisis["flagged"]) == (True, True)
    assert (crisis["categories"]["harassment"], plain["flagged"]) == (False, False)

    comment = {"text": "eres preciosa, me muero por besarte"}
    body = {"comment": comment, "requestedAttributes": {"FLIRTATION": {}}, "languages": ["es-MX"]}
    answer = send(http_event("/v1alpha1/comments:analyze", body))[1]
    assert answer["attributeScores"]["FLIRTATION"]["summaryScore"]["value"] > 0.5
    assert (answer["languages"], answer["detectedLanguages"]) == (["es-MX"], ["es"])
    assert send(http_event("/v1alpha1/comments:analyze", body | {"languages": ["ru"]}))[0] == 400


@pytest.mark.parametrize(
    ("setting", "asked", "languages", "answered"),
    [
        ("", ["TOXICITY", "INCOHERENT"], [], 400),
        ("true", ["UNSUBSTANTIAL", "TOXICITY", "INCOHERENT"], [], ["TOXICITY"]),
        ("true", ["INCOHERENT"], [], 400),
        ("true", ["TOXICITY"], ["th"], 400),
    ],
)
def test_a_setting_leaves_out_unknown_attributes_but_never_every_score(
    monkeypatch, setting, asked, languages, answered
):
    monkeypatch.setenv("PRESEND_DROP_UNKNOWN_ATTRIBUTES", setting)
    body = {"comment": {"text": "hi"}, "requestedAttributes": {name: {} for name in asked}}
    event = http_event("/v1alpha1/comments:analyze", body | {"languages": languages})
    response, _ = make_app(Folder(starter_folder())).handle(event)
    scored = list(json.loads(response["body"]).get("attributeScores", ()))
    assert (scored or response["statusCode"]) == answered
