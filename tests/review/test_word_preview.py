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
