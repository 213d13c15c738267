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
from presend.reading import MessageReading
from presend.text.clean import lemmatize
from presend_training.checking import lemmatize_all
from presend_training.evaluation.rivals import Scorer, fit_rivals
from presend_training.example import Example
from presend_training.metrics import Confusion, Rate
from presend_training.progress import tracked


@dataclass(frozen=True)
class Standing:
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
) -> list[Standing]:
    lemmas = lemmatize_all([row.text for row in fitting], bundle.dictionary, bundle.english)
    rivals = fit_rivals(lemmas, np.array([int(bool(row.harmful)) for row in fitting]))

    def rival_flags(scorer: Scorer, text: str) -> bool:
        cleaned = MessageReading(text, bundle.dictionary, bundle.english).cleaned()
        return scorer(lemmatize(cleaned.text, bundle.english)) >= 0.5

    moderator = Moderator(bundle)
    judges: dict[str, Callable[[str], bool]] = {
        **{name: partial(rival_flags, scorer) for name, scorer in rivals.items()},
        "full bundle": lambda text: moderator.check(text).verdict != "appropriate",
    }
    return [_measure(name, judge, held_out) for name, judge in judges.items()]


def as_table(standings: Sequence[Standing]) -> str:
    lines = [
        f"{'Model':<24}{'Sensitivity':>12}{'Specificity':>13}{'PPV':>8}{'NPV':>8}{'Latency':>11}"
    ]
    for standing in standings:
        sensitivity, specificity, positive, negative = map(str, standing.rates.values())
        lines.append(
            f"{standing.model:<24}{sensitivity:>12}{specificity:>13}{positive:>8}{negative:>8}"
            f"{standing.milliseconds:>8.2f} ms"
        )
    return "\n".join(lines)


def _measure(name: str, judge: Callable[[str], bool], rows: Sequence[Example]) -> Standing:
    flags, seconds = [], []
    for row in tracked(rows, name, len(rows)):
        began = time.perf_counter()
        flags.append(judge(row.text))
        seconds.append(time.perf_counter() - began)
    confusion = Confusion.of((row.harmful for row in rows), flags)
    return Standing(name, confusion, statistics.median(seconds) * 1000)
