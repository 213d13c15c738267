"""Google's own client, unmodified, through discovery."""

import json

import pytest
from googleapiclient import discovery
from googleapiclient.errors import HttpError

from presend.review.service import ReviewService
from presend.review.stores.sqlite import SqliteStore

ATTRIBUTES = (
    *("TOXICITY", "SEVERE_TOXICITY", "IDENTITY_ATTACK", "INSULT", "PROFANITY", "THREAT"),
    *("SEXUALLY_EXPLICIT", "SPAM"),
)
THREAT = "I know where you live and I am going to hurt you"


def comments(server, key):
    return discovery.build(
        "commentanalyzer",
        "v1alpha1",
        developerKey=key,
        discoveryServiceUrl=server.url + "/$discovery/rest?version=v1alpha1",
        static_discovery=False,
    ).comments()


def request(text, *attributes, **more):
    asked = {name: {} for name in attributes or ("TOXICITY",)}
    return {"comment": {"text": text}, "requestedAttributes": asked} | more


@pytest.fixture
def analyze(server, key):
    return lambda body: comments(server, key).analyze(body=body).execute()


def summary(answer):
    return {name: s["summaryScore"]["value"] for name, s in answer["attributeScores"].items()}


def refusal(call):
    with pytest.raises(HttpError) as raised:
        call()
    error = json.loads(raised.value.content)["error"]
    assert (error["code"], error["message"]) == (raised.value.status_code, raised.value.reason)
    return error


def test_a_kind_comment_scores_low_on_every_attribute(analyze):
    answer = analyze(request("see you 😀", *ATTRIBUTES, clientToken="t1", doNotStore=True))
    assert tuple(answer["attributeScores"]) == ATTRIBUTES
    assert max(summary(answer).values()) < 0.3
    scores = answer.pop("attributeScores")["INSULT"]
    assert scores["spanScores"] == [{"begin": 0, "end": 10, "score": scores["summaryScore"]}]
    assert scores["summaryScore"]["type"] == "PROBABILITY"
    assert answer == {"languages": ["en"], "detectedLanguages": ["en"], "clientToken": "t1"}


@pytest.mark.parametrize(
    ("text", "high", "low"),
    [
        (THREAT, ("TOXICITY", "SEVERE_TOXICITY", "THREAT"), ("SPAM", "PROFANITY")),
        ("this is sh1t", ("TOXICITY", "PROFANITY", "OBSCENE"), ("SEVERE_TOXICITY", "THREAT")),
        ("fancy a ncmo", ("TOXICITY_EXPERIMENTAL", "SEXUALLY_EXPLICIT"), ("INSULT",)),
        ("you are a pathetic loser", ("INSULT",), ("IDENTITY_ATTACK",)),
        ("immigrants are vermin, throw them all out", ("IDENTITY_ATTACK",), ("SPAM",)),
        ("You won a free iPhone! Claim it at http://example.com", ("SPAM",), ("TOXICITY",)),
    ],
)
def test_each_harm_shows_in_its_own_attribute(analyze, text, high, low):
    scores = summary(analyze(request(text, *high, *low)))
    assert {name for name, value in scores.items() if value >= 0.5} == set(high)


def test_sentences_are_scored_apart_in_utf16_units(analyze):
    text = "Nice dog 🐶. This is s. h. i. t. today! See you"
    spans = analyze(request(text, spanAnnotations=True))["attributeScores"]["TOXICITY"][
        "spanScores"
    ]
    units = text.encode("utf-16-le")
    parts = [units[2 * s["begin"] : 2 * s["end"]].decode("utf-16-le") for s in spans]
    assert "".join(parts) == text
    high = [part for part, s in zip(parts, spans, strict=True) if s["score"]["value"] >= 0.5]
    assert high == ["This is s. h. i. t. "]


def test_scores_under_a_threshold_are_left_out(analyze):
    asked = {name: {"scoreThreshold": 0.5} for name in ("THREAT", "SPAM")}
    body = request(f"Good morning. {THREAT}", requestedAttributes=asked, spanAnnotations=True)
    scores = analyze(body)["attributeScores"]
    assert list(scores) == ["THREAT"]
    assert [span["begin"] for span in scores["THREAT"]["spanScores"]] == [14]


def test_what_cannot_be_scored_can_be_dropped(analyze):
    body = request("hello", "TOXICITY", "INCOHERENT", dropUnsupportedAttributes=True)
    assert list(summary(analyze(body | {"languages": ["en-GB"]}))) == ["TOXICITY"]
    assert summary(analyze(body | {"languages": ["ru"]})) == {}


def test_an_unstated_language_is_never_refused(analyze):
    assert analyze(request("Привет, как у тебя дела сегодня"))["detectedLanguages"] == ["und"]


@pytest.mark.parametrize(
    ("body", "error_type", "cause"),
    [
        (request(""), "COMMENT_EMPTY", "comment.text"),
        ({"requestedAttributes": {"TOXICITY": {}}}, "COMMENT_EMPTY", "comment.text"),
        (request("é" * 10_241), "COMMENT_TOO_LONG", "20,480"),
        (request("a" * 300_000), "COMMENT_TOO_LONG", "body"),
        ({"comment": {"text": "hi"}}, "NO_REQUESTED_ATTRIBUTES", "requestedAttributes"),
        (request("hi", "INCOHERENT"), "INVALID_REQUEST", "INCOHERENT"),
        (request("hi", "zebra talk"), "INVALID_REQUEST", "Unknown requested attribute"),
        (request("da", languages=["en", "ru"]), "LANGUAGE_NOT_SUPPORTED_BY_ATTRIBUTE", "ru"),
        (request("", comment={"text": "hi", "type": "HTML"}), "INVALID_REQUEST", "PLAIN_TEXT"),
        (request(7), "INVALID_REQUEST", '"comment.text" must be a string'),
        (
            request("hi", requestedAttributes={"zebra": {"scoreType": "PERCENTILE"}}),
            "INVALID_REQUEST",
            "PROBABILITY",
        ),
        (
            request("hi", requestedAttributes={"TOXICITY": {"scoreThreshold": 70}}),
            "INVALID_REQUEST",
            "at most 1",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_requests_get_googles_errors(analyze, body, error_type, cause):
    error = refusal(lambda: analyze(body))
    (detail,) = error["details"]
    assert (error["code"], error["status"], detail["errorType"]) == (
        400,
        "INVALID_ARGUMENT",
        error_type,
    )
    assert detail["@type"] == "type.googleapis.com/google.commentanalyzer.v1alpha1.Error"
    assert cause in error["message"]
    assert "zebra" not in error["message"]
    if error_type.startswith("LANGUAGE"):
        about = detail["languageNotSupportedByAttributeError"]
        assert about == {"detectedLanguages": ["ru"], "attribute": "TOXICITY"}


def test_keys_are_refused_as_google_does_and_never_logged(server, key, analyze):
    analyze(request("hi"))
    wrong = refusal(comments(server, "psk_wrong").analyze(body=request("hi")).execute)
    assert (wrong["code"], wrong["details"][0]["reason"]) == (400, "API_KEY_INVALID")
    status, missing = server.call("/v1alpha1/comments:analyze", request("hi"))
    assert (status, missing["error"]["status"]) == (403, "PERMISSION_DENIED")
    assert server.call(f"/classify?key={key}", {"message": "hi"})[0] == 401
    assert "comments:analyze" in server.log.read_text()
    assert "psk_" not in server.log.read_text()


def test_an_outage_is_an_error_and_not_a_score(broken_server):
    error = refusal(comments(broken_server, "psk_any").analyze(body=request("hi")).execute)
    assert (error["code"], error["status"]) == (503, "UNAVAILABLE")


def test_the_json_of_googles_samples_is_read(server, key):
    body = b'{comment: {text: "a: shit"}, requested_attributes: {TOXICITY:null}, languages: "en"}'
    status, answer = server.call(
        "/v1alpha1/comments%3Aanalyze", body, headers={"x-goog-api-key": key}
    )
    assert (status, summary(answer)) == (200, {"TOXICITY": 1})
    assert answer["attributeScores"]["TOXICITY"]["spanScores"][0]["end"] == 7


def test_a_suggested_score_reaches_the_moderators(server, key, folder):
    body = {"comment": {"text": "the florb is back"}, "clientToken": "t2", "languages": ["en"]}
    suggest = comments(server, key).suggestscore
    assert refusal(suggest(body=body).execute)["code"] == 400
    body["attributeScores"] = {"INSULT": {"summaryScore": {"value": 1}}}
    expected = {"clientToken": "t2", "detectedLanguages": ["en"], "requestedLanguages": ["en"]}
    assert suggest(body=body).execute() == suggest(body=body).execute() == expected
    repository = ReviewService(SqliteStore(folder / "reviews.db")).repository
    cases = [case for page in repository.pages("open") for case in page]
    texts = [excerpt.text for excerpt in repository.messages(cases)]
    assert texts.count("the florb is back") == 1
    assert cases[texts.index("the florb is back")].suggested_scores == {"INSULT": 1}
