"""How verdicts compare with labels."""

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

_Z_95 = 1.96


@dataclass(frozen=True, slots=True)
class Rate:
    count: int
    total: int

    @property
    def value(self) -> float | None:
        return self.count / self.total if self.total else None

    @property
    def interval(self) -> tuple[float, float]:
        """Wilson's 95% interval, which stays sensible for few rows and for 0% or 100%."""
        z2 = _Z_95**2
        spread = _Z_95 * math.sqrt(self.count * (1 - (self.value or 0)) + z2 / 4)
        middle, scale = self.count + z2 / 2, self.total + z2
        return max(0.0, (middle - spread) / scale), min(1.0, (middle + spread) / scale)

    def __str__(self) -> str:
        return "n/a" if self.value is None else f"{self.value:.1%}"


@dataclass(frozen=True, slots=True)
class Confusion:
    caught: int
    missed: int
    false_alarms: int
    passed: int

    @classmethod
    def of(cls, labels: Iterable[object], flags: Iterable[object]) -> "Confusion":
        pairs = Counter(zip(map(bool, labels), map(bool, flags), strict=True))
        return cls(pairs[True, True], pairs[True, False], pairs[False, True], pairs[False, False])

    @property
    def rows(self) -> int:
        return self.caught + self.missed + self.false_alarms + self.passed

    @property
    def recall(self) -> Rate:
        return Rate(self.caught, self.caught + self.missed)

    @property
    def precision(self) -> Rate:
        return Rate(self.caught, self.caught + self.false_alarms)

    @property
    def false_alarm_rate(self) -> Rate:
        return Rate(self.false_alarms, self.false_alarms + self.passed)

    @property
    def specificity(self) -> Rate:
        return Rate(self.passed, self.false_alarms + self.passed)

    @property
    def negative_predictive_value(self) -> Rate:
        return Rate(self.passed, self.passed + self.missed)

    @property
    def balanced_accuracy(self) -> float | None:
        recall, specificity = self.recall.value, self.specificity.value
        return None if recall is None or specificity is None else (recall + specificity) / 2

    @property
    def f1(self) -> float | None:
        return Rate(2 * self.caught, 2 * self.caught + self.missed + self.false_alarms).value

    def to_dict(self) -> dict[str, Any]:
        figures = {
            "precision": self.precision.value,
            "recall": self.recall.value,
            "false_alarm_rate": self.false_alarm_rate.value,
            "balanced_accuracy": self.balanced_accuracy,
            "f1": self.f1,
        }
        return {
            "rows": self.rows,
            **{
                name: value if value is None else round(value, 4) for name, value in figures.items()
            },
            "confusion": {
                "true_positives": self.caught,
                "false_negatives": self.missed,
                "false_positives": self.false_alarms,
                "true_negatives": self.passed,
            },
        }

    def to_text(self) -> str:
        lines = [
            f"{name:<14}{rate!s:>7}   {rate.count:,} of {rate.total:,} {of_what}"
            for name, rate, of_what in (
                ("Precision", self.precision, "flagged messages are harmful"),
                ("Recall", self.recall, "harmful messages are flagged"),
                ("False alarms", self.false_alarm_rate, "harmless messages are flagged"),
            )
        ]
        return "\n".join(
            [
                *lines,
                "",
                f"{'Confusion matrix':<18}{'flagged':>9}{'passed':>9}",
                f"{'  harmful':<18}{self.caught:>9,}{self.missed:>9,}",
                f"{'  harmless':<18}{self.false_alarms:>9,}{self.passed:>9,}",
            ]
        )


def character_f1(truth: Iterable[tuple[int, int]], found: Iterable[tuple[int, int]]) -> float:
    """SemEval-2021 Task 5's score for one message. Rightly finding nothing scores 1."""
    true, said = (
        {i for start, end in spans for i in range(start, end)} for spans in (truth, found)
    )
    return 2 * len(true & said) / (len(true) + len(said)) if true or said else 1.0
