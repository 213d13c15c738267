import pytest

PREVIEW = "/console/api/words/preview"


@pytest.mark.parametrize(
    ("term", "said"),
    [
        ("gay", "Warning: 'gay' would block people naming their identity"),
        ("damn", "'damn' is already listed as profanity, mild, exact, English only, and becomes"),
        ("c*nt", "'c*nt' looks like a masked spelling"),
    ],
)
def test_the_preview_warns_and_leaves_the_choice(serve, term, said):
    answer = serve(None).ok(
        PREVIEW, {"change": "add", "term": term, "severity": "strong"}, by="ana"
    )
    assert answer["changes_anything"]
    assert any(said in line for line in answer["lines"][1:])


def test_a_regular_expression_is_refused_by_name(serve):
    status, answer = serve(None).call(PREVIEW, {"change": "add", "term": r"\d{3}"}, by="ana")
    assert status == 400
    assert "is a regular expression" in answer["error"]["message"]


def test_the_preview_reads_appealed_cases_to_their_end(service):
    case_id = service.sent("you shit. " + "lovely day " * 900 + "zorb")["case_id"]
    service.ok("/v1/appeals", {"case_id": case_id}, by="m1")
    (changed,) = service.ok(PREVIEW, {"change": "add", "term": "zorb"}, by="ana")["changed"]
    assert (changed["status"], changed["message"]["text"][-4:]) == ("appealed", "zorb")
