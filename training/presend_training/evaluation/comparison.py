"""Simpler models and a whole bundle, measured on the same held-out rows."""

import statistics
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from presend import Moderator
from presend.bundle.loaded import Bundle
from presend.files.example import Example
from presend.runtime.progress import tracked
from presend_training.checking import lemmatize_all
from presend_training.evaluation.baselines import Scorer, fit_baselines
from presend_training.metrics import Confusion, Rate


@dataclass(frozen=True)
class ModelFigures:
    model: str
    confusion: Confusion
    # The median for one message, cleaning included.
    milliseconds: float

    @property
    def rates(self) -> dict[str, Rate]:
        return {
            "sensitivity": self.confusion.recall,
            "specificity": self.confusion.specificity,
            "positive_predictive_value": self.confusion.precision,
            "negative_predictive_value": self.confusion.negative_predictive_value,
        }

    def to_dict(self) -> dict[str, Any]:
        rates = {name: rate.value for name, rate in self.rates.items()}
        return {"model": self.model, **rates, "latency_ms": round(self.milliseconds, 3)}


def compare(
    fitting: Sequence[Example], held_out: Sequence[Example], bundle: Bundle
) -> list[ModelFigures]:
    lemmas = lemmatize_all([row.text for row in fitting], bundle.preprocessor)
    baselines = fit_baselines(lemmas, np.array([int(bool(row.harmful)) for row in fitting]))

    def baseline_flags(scorer: Scorer, text: str) -> bool:
        return scorer(bundle.preprocessor.lemmas(text)) >= 0.5

    moderator = Moderator(bundle)
    judges: dict[str, Callable[[str], bool]] = {
        **{name: partial(baseline_flags, scorer) for name, scorer in baselines.items()},
        "full bundle": lambda text: moderator.check(text).verdict != "appropriate",
    }
    return [_measure(name, judge, held_out) for name, judge in judges.items()]


def as_table(all_figures: Sequence[ModelFigures]) -> str:
    lines = [
        f"{'Model':<24}{'Sensitivity':>12}{'Specificity':>13}{'PPV':>8}{'NPV':>8}{'Latency':>11}"
    ]
    for figures in all_figures:
        sensitivity, specificity, positive, negative = map(str, figures.rates.values())
        lines.append(
            f"{figures.model:<24}{sensitivity:>12}{specificity:>13}{positive:>8}{negative:>8}"
            f"{figures.milliseconds:>8.2f} ms"
        )
    return "\n".join(lines)


def _measure(name: str, judge: Callable[[str], bool], rows: Sequence[Example]) -> ModelFigures:
    flags, seconds = [], []
    for row in tracked(rows, name, len(rows)):
        began = time.perf_counter()
        flags.append(judge(row.text))
        seconds.append(time.perf_counter() - began)
    confusion = Confusion.of((row.harmful for row in rows), flags)
    return ModelFigures(name, confusion, statistics.median(seconds) * 1000)
