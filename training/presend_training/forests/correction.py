"""A team's forest, fitted to correct the models that it joins.

It has three classes: raise the score, lower it, or leave it. Our own chat rows fill the third, so
the forest learns what is special about the team's rows and stays silent on everything else. That
is why a few hundred rows teach a new word without undoing what the other models know.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from presend.bundle.contents import Contents
from presend.models.specs import CorrectingForest, Ramp
from presend_training.forests.fit import ForestSettings, balancing_weights, fit_forest, out_of_fold

LEAVE, RAISE, LOWER = range(3)

_SETTINGS = ForestSettings(features=3_000, features_per_split=400)
_LARGE_SETTINGS = ForestSettings(features=4_000, features_per_split=120)
_LARGE = 8_000
_LEAST_FALSE_ALARMS = 4
# Changing one in ten verdicts on our chat rows costs as much as getting a whole label wrong.
_FORGETTING_COST = 10
_CUTS = np.linspace(0.2, 0.95, 16)
# A real threat shares most of its words with a game's, so half the trees must agree to lower it.
_LOWERING_CUTS = np.linspace(0.5, 0.95, 10)


@dataclass(frozen=True)
class Rows:
    lemmas: list[str]
    harmful: np.ndarray
    # Whether the other models flag each row: 1, 0, or NaN where it wasn't scored.
    flagged: np.ndarray

    def __add__(self, other: "Rows") -> "Rows":
        return Rows(
            self.lemmas + other.lemmas,
            np.concatenate([self.harmful, other.harmful]),
            np.concatenate([self.flagged, other.flagged]),
        )


class CorrectionForest:
    def __init__(self, base: Contents, background: Rows) -> None:
        self._base, self._background = base, background
        self._raises: tuple[Ramp, ...] = ()
        self._lowers: tuple[Ramp, ...] = ()

    def fit_blend(self, team: Rows) -> None:
        """Choose how sure the forest must be to overrule, on rows that it hasn't seen."""
        rows, labels, weights, settings = self._problem(team)
        numbers, shares = out_of_fold(rows.lemmas, labels, weights, settings)
        asked = ~np.isnan(rows.flagged[numbers])
        numbers, shares = numbers[asked], shares[asked]
        harmful, flagged = rows.harmful[numbers], rows.flagged[numbers] == 1
        is_team = numbers < len(team.lemmas)

        def cost(flags: np.ndarray) -> float:
            wrong = flags != harmful
            return sum(
                price * float(wrong[group].mean())
                for price, source in ((1, is_team), (_FORGETTING_COST, ~is_team))
                for group in (source & harmful, source & ~harmful)
                if group.any()
            )

        self._raises = (_best_ramp(RAISE, lambda cut: cost(flagged | (shares[:, RAISE] >= cut))),)
        if LOWER in labels:
            lowered = _best_ramp(
                LOWER, lambda cut: cost(flagged & (shares[:, LOWER] < cut)), _LOWERING_CUTS
            )
            self._lowers = (lowered,)

    def fit(self, team: Rows, description: str) -> Contents:
        rows, labels, weights, settings = self._problem(team)
        fitted = fit_forest(rows.lemmas, labels, weights, settings, description)
        spec = CorrectingForest(
            name="team",
            vectorizer="team_vectorizer.joblib",
            forest="team_forest.joblib",
            raises=self._raises,
            lowers=self._lowers,
        )
        manifest = self._base.manifest
        joined = manifest.model_copy(update={"models": (*manifest.models, spec)})
        return self._base.changed(fitted.files(*spec.files), joined)

    def _problem(self, team: Rows) -> tuple[Rows, np.ndarray, np.ndarray, ForestSettings]:
        labels = np.where(team.harmful, RAISE, LEAVE)
        false_alarms = ~team.harmful & (team.flagged == 1)
        if false_alarms.sum() >= _LEAST_FALSE_ALARMS:
            labels[false_alarms] = LOWER
        labels = np.concatenate([labels, np.full(len(self._background.lemmas), LEAVE)])
        settings = _LARGE_SETTINGS if len(labels) > _LARGE else _SETTINGS
        return team + self._background, labels, balancing_weights(labels, 0.5), settings


def _best_ramp(column: int, cost: Callable[[float], float], cuts: np.ndarray = _CUTS) -> Ramp:
    costs = np.array([cost(cut) for cut in cuts])
    # Many cuts often tie. A low one of them reaches wordings that the team's rows didn't have.
    best: Sequence[float] = cuts[costs <= costs.min() + 0.005].tolist()
    cut = best[len(best) // 4]
    reach = min(cut / 2, 1 - cut)
    return Ramp(column=column, start=round(cut - reach, 4), full=round(cut + reach, 4))
