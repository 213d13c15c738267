"""A forest that judges by itself, for `--from-scratch`."""

from collections.abc import Sequence

import numpy as np
from sklearn.linear_model import LogisticRegression

from presend.bundle.contents import Contents
from presend.models.odds import log_odds
from presend.models.specs import Blend, VotingForest
from presend_training.forests.fit import ForestSettings, balancing_weights, fit_forest, out_of_fold

_SETTINGS = ForestSettings(features=6_000, features_per_split=150)
_LEAST_WEIGHT = 0.2


class StandaloneForest:
    def __init__(self, base: Contents) -> None:
        self._base = base
        self._weight, self._bias = 1.0, 0.0

    def fit_blend(self, lemmas: Sequence[str], harmful: np.ndarray) -> None:
        """Scale the forest's vote so that at 0.5 a miss and a false alarm cost the same."""
        labels = harmful.astype(int)
        rows, shares = out_of_fold(lemmas, labels, balancing_weights(labels, 0.5), _SETTINGS)
        odds = [[log_odds(share)] for share in shares[:, 1]]
        scale = LogisticRegression(class_weight="balanced").fit(odds, labels[rows])
        # With too few rows the fit can come out backwards, and the plain vote is safer.
        if scale.coef_[0, 0] >= _LEAST_WEIGHT:
            self._weight, self._bias = round(scale.coef_[0, 0], 4), round(scale.intercept_[0], 4)

    def fit(self, lemmas: Sequence[str], harmful: np.ndarray, description: str) -> Contents:
        labels = harmful.astype(int)
        fitted = fit_forest(lemmas, labels, balancing_weights(labels, 0.5), _SETTINGS, description)
        spec = VotingForest(
            name="team", vectorizer="vectorizer.joblib", forest="forest.joblib", weight=self._weight
        )
        manifest = self._base.manifest.with_only(spec, Blend(bias=self._bias))
        return self._base.changed(fitted.files(*spec.files), manifest)
