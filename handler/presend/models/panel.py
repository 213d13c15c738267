"""A bundle's models, blended into one opinion of a message."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from presend.errors import BundleError
from presend.models.odds import log_odds, logistic
from presend.models.specs import Blend, CorrectingForest, ModelSpec, VotingForest
from presend.models.windows import windows
from presend.models.word_model import WordModel
from presend.text.clean import lemmatize
from presend.text.english import English
from presend.text.mapped import MappedText


@dataclass(frozen=True, slots=True)
class Opinion:
    risk: float = 0.0
    categories: Mapping[str, float] = field(default_factory=dict)


class Panel:
    def __init__(
        self, models: Sequence[tuple[ModelSpec, WordModel]], blend: Blend, english: English
    ) -> None:
        self._english = english
        self._blend = blend
        self._voters = [(s, model) for s, model in models if isinstance(s, VotingForest)]
        self._correctors = [(s, model) for s, model in models if isinstance(s, CorrectingForest)]
        if not self._voters:
            raise BundleError("the manifest lists no model that votes")
        for spec, model in models:
            if max(_columns(spec), default=0) >= len(model.classes):
                raise BundleError(f"the manifest names a class that {spec.forest} doesn't have")

    def judge(self, message: str, cleaned: MappedText) -> Opinion:
        if not cleaned.text.strip():
            return Opinion()
        risks = []
        for start, end in windows(cleaned.text):
            texts = {
                "lemmas": lemmatize(cleaned.text[start:end], self._english),
                "raw": message[slice(*cleaned.original_span(start, end))],
            }
            risks.append(self._corrected(logistic(self._vote(texts)), texts))
        return Opinion(max(risks))

    def _vote(self, texts: Mapping[str, str]) -> float:
        total = self._blend.bias
        for spec, model in self._voters:
            shares = model.probabilities(texts[spec.text])
            total += spec.weight * log_odds(sum(shares[i] for i in spec.harmful_columns))
        return total

    def _corrected(self, risk: float, texts: Mapping[str, str]) -> float:
        for spec, model in self._correctors:
            shares = model.probabilities(texts[spec.text])
            for ramp in spec.lowers:
                risk *= 1 - ramp.strength(shares)
            for ramp in spec.raises:
                risk = max(risk, ramp.strength(shares))
        return risk


def _columns(spec: ModelSpec) -> Sequence[int]:
    if isinstance(spec, VotingForest):
        return spec.harmful_columns
    return [ramp.column for ramp in (*spec.raises, *spec.lowers)]
