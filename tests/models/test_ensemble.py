import json

import pytest

from presend import BundleError, Moderator
from presend.bundle.loaded import Bundle
from presend.bundle.manifest import Manifest
from presend.models.categories import CATEGORIES
from presend.models.ensemble import Ensemble, ModelInput
from presend.models.interface import Output
from presend.models.specs import Blend, VotingEncoder
from presend.text.cleaners import CLEANERS
from presend.text.mapped import MappedText


class LengthModel:
    """Every log-odds is a multiple of the text's length."""

    output_count = 13

    def __init__(self, factor):
        self.factor, self.calls = factor, []

    def score(self, texts):
        self.calls.append(list(texts))
        return [Output([self.factor * len(text)] * self.output_count) for text in texts]


def given(text):
    return ModelInput(text, text, MappedText.aligned(text), False, False)


def test_any_number_of_encoders_vote_and_each_is_called_once(starter_bundle):
    models = [(VotingEncoder(name="a"), LengthModel(1)), (VotingEncoder(name="b"), LengthModel(-2))]
    ensemble = Ensemble(models, Blend(bias=0.5), starter_bundle.english)
    predictions = ensemble.predict([given("hi"), given("abcd"), given(""), given("hi")])
    assert [p.risk for p in predictions] == [0.1824, 0.0293, 0, 0.1824]
    assert predictions[1].categories == dict.fromkeys(CATEGORIES, 0.1192)
    assert [model.calls for _, model in models] == [[["hi", "abcd"]]] * 2


def test_messages_score_the_same_together_as_alone(starter_bundle):
    inputs = [given(text) for text in ("i hate you", "hello. " * 90, " ", "see you at six")]
    predict = starter_bundle.ensemble.predict
    assert predict(inputs) == [predict([each])[0] for each in inputs]


def test_a_bundle_is_served_with_the_cleaner_that_it_names(starter, monkeypatch):
    fields = json.loads(starter.manifest.to_bytes()) | {"cleaner": 99}
    with pytest.raises(BundleError, match="text cleaner 99"):
        Manifest.from_bytes(json.dumps(fields).encode())
    monkeypatch.setitem(CLEANERS, 99, lambda _, text, *__: text.edited([(0, len(text.text), "hi")]))
    blind = starter.changed({}, Manifest.from_bytes(json.dumps(fields).encode()))
    verdicts = [Moderator(Bundle(each)).check("I hate you").verdict for each in (starter, blind)]
    assert verdicts == ["potentially_inappropriate", "appropriate"]
