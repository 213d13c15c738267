"""Blends a bundle's models into one prediction for each message."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from presend.errors import BundleError
from presend.models.categories import CATEGORIES, SIGNALS
from presend.models.interface import Model, Output
from presend.models.languages import Language, identify, without_a_model
from presend.models.odds import logistic
from presend.models.spans import offending_spans
from presend.models.specs import Blend, CorrectingForest, ModelSpec, VotingEncoder
from presend.models.windows import Window, split_into_windows
from presend.models.word_model import WordModel
from presend.text.clean import without_leet
from presend.text.english import English
from presend.text.language import foreign_parts
from presend.text.mapped import MappedText

# Words beside a swear word score high too, so there a span needs more confidence.
_SPAN_FLOOR_BESIDE_A_MATCH = 0.9

# For each model in turn, its output for each text.
_Outputs = list[dict[str, Output]]


class ModelInput(NamedTuple):
    message: str
    folded: str
    cleaned: MappedText
    is_foreign: bool
    has_matches: bool


@dataclass(frozen=True, slots=True)
class Prediction:
    """Its scores are rounded, so that the verdict agrees with the figures in the answer."""

    risk: float
    language: Language
    categories: dict[str, float] = field(default_factory=dict)
    signals: dict[str, float] = field(default_factory=dict)
    misogyny_type: str | None = None
    spans: tuple[tuple[int, int], ...] = ()


class Ensemble:
    def __init__(
        self, models: Sequence[tuple[ModelSpec, Model]], blend: Blend, english: English
    ) -> None:
        for spec, model in models:
            if not spec.fits(model.output_count):
                raise BundleError(f"the manifest's entry for {spec.name!r} doesn't fit its files")
        self._blend, self._english = blend, english
        self._voters = [(s, m) for s, m in models if not isinstance(s, CorrectingForest)]
        self._correctors = [
            _Corrector(spec, model)
            for spec, model in models
            if isinstance(spec, CorrectingForest) and isinstance(model, WordModel)
        ]
        if not self._voters:
            raise BundleError("the manifest lists no model that votes")
        encoders = [spec for spec, _ in models if isinstance(spec, VotingEncoder)]
        self.scores_categories = bool(encoders)
        self.is_multilingual = self.scores_signals = bool(encoders) and encoders[0].heads > 1

    def predict(self, inputs: Sequence[ModelInput]) -> list[Prediction]:
        """Each voting model is called once, with the distinct windows of all the messages."""
        readable = [each._replace(cleaned=self._readable(each)) for each in inputs]
        windows = list(map(self._windows, readable))
        outputs = []
        for spec, model in self._voters:
            texts = list({getattr(w, spec.text): None for own in windows for w in own})
            outputs.append(dict(zip(texts, model.score(texts), strict=True)))
        return [
            self._predict(*each, outputs) for each in zip(inputs, readable, windows, strict=True)
        ]

    def _readable(self, given: ModelInput) -> MappedText:
        if given.is_foreign and self._blend.english_only:
            return given.cleaned.edited(foreign_parts(given.cleaned.text, self._english))
        return given.cleaned

    def _windows(self, given: ModelInput) -> list[Window]:
        return split_into_windows(given.message, given.cleaned, self._english)

    def _predict(
        self, given: ModelInput, readable: ModelInput, windows: list[Window], outputs: _Outputs
    ) -> Prediction:
        # A team's forests raise the score in any language, but lower it only in English.
        is_whole = not (given.is_foreign and self._blend.english_only)
        kept, raised = [1.0] * len(windows), 0.0
        for corrector in self._correctors:
            lowered, strength = corrector.correct(windows if is_whole else self._windows(given))
            kept = [a * b for a, b in zip(kept, lowered, strict=True)] if is_whole else kept
            raised = max(raised, strength)
        prediction = self._vote(readable, windows, kept, outputs)
        return (
            replace(prediction, risk=round(raised, 4)) if raised > prediction.risk else prediction
        )

    def _vote(
        self, given: ModelInput, windows: list[Window], kept: list[float], outputs: _Outputs
    ) -> Prediction:
        # Each window is one more chance of a false alarm, so each needs a higher score.
        discount = self._blend.window_discount * math.log(max(len({w.cleaned for w in windows}), 1))
        votes = [
            (spec, [by_text[getattr(window, spec.text)] for window in windows])
            for (spec, _), by_text in zip(self._voters, outputs, strict=True)
        ]
        risks = []
        for index, share in enumerate(kept):
            odds = sum((s.weight * s.risk(own[index]) for s, own in votes), self._blend.bias)
            risks.append(logistic(odds - discount) * share)
        risk = max(risks, default=0.0)
        encoders = [(spec, own) for spec, own in votes if isinstance(spec, VotingEncoder)]
        language = without_a_model(
            is_foreign=given.is_foreign, english_only=self._blend.english_only
        )
        if not encoders:
            return Prediction(round(risk, 4), language)

        categories = dict.fromkeys(CATEGORIES, 0.0)
        for index, share in enumerate(kept):
            by_encoder = [spec.categories(own[index]) for spec, own in encoders]
            for name, odds in zip(CATEGORIES, map(sum, zip(*by_encoder, strict=True)), strict=True):
                score = logistic(odds / len(encoders) - discount) * share
                categories[name] = max(categories[name], score)
        # The first encoder alone gives the rest.
        spec, own = encoders[0]
        misogyny_type = spec.misogyny_type(own) if categories["misogyny"] >= 0.5 else None
        words = [
            (window.start + start, window.start + end, word_odds)
            for window, window_risk, output in zip(windows, risks, own, strict=True)
            if window_risk >= max(risk / 4, 0.05)
            for start, end, word_odds in output.words()
        ]
        floor = _SPAN_FLOOR_BESIDE_A_MATCH if given.has_matches else spec.span_floor
        spans = offending_spans(words, floor, spec.span_share, given.cleaned)
        signals = dict.fromkeys(SIGNALS if self.scores_signals else (), 0.0)
        if self.is_multilingual:
            language = identify(given.folded, list(map(spec.languages, own)), given.is_foreign)
            for name, *each in zip(SIGNALS, *map(spec.signals, own), strict=True):
                signals[name] = round(logistic(max(each) - discount), 4) if each else 0.0
        rounded = {name: round(score, 4) for name, score in categories.items()}
        return Prediction(round(risk, 4), language, rounded, signals, misogyny_type, spans)


class _Corrector(NamedTuple):
    spec: CorrectingForest
    model: WordModel

    def correct(self, windows: list[Window]) -> tuple[list[float], float]:
        """The share of each window's score that is kept, and the least risk of the message."""
        texts = [getattr(window, self.spec.text) for window in windows]
        # Leetspeak may hide a word that only this model knows.
        plain = {without_leet(t, self.model.vocabulary) for t in texts if self.spec.text != "raw"}
        shares = [output.values for output in self.model.score([*texts, *plain - set(texts)])]
        kept = [math.prod(1 - ramp.strength(s) for ramp in self.spec.lowers) for s in shares]
        raised = (ramp.strength(each) for each in shares for ramp in self.spec.raises)
        return kept[: len(texts)], max(raised, default=0.0)
