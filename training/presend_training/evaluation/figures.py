"""Everything that is reported of one bundle on one labelled file."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from presend import Result
from presend.files.example import Example
from presend.models.categories import CATEGORIES
from presend_training.metrics import Confusion

THRESHOLDS = (0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95)

Pair = tuple[Example, Result]


@dataclass(frozen=True)
class Evaluation:
    pairs: Sequence[Pair]

    @property
    def overall(self) -> Confusion:
        return _by_verdict(self.pairs)

    def by_group(self) -> dict[str, Confusion]:
        groups: dict[str, list[Pair]] = defaultdict(list)
        for pair in self.pairs:
            groups[pair[0].group].append(pair)
        return {name: _by_verdict(groups[name]) for name in sorted(groups) if name}

    def category_scores(self) -> dict[str, tuple[list[bool], list[float]]]:
        """Labels and scores for each category that the file labels and the bundle scores."""
        labelled = {}
        for name in CATEGORIES:
            pairs = [(e, r) for e, r in self.pairs if name in e.categories or e.harmful is False]
            labels = [example.categories.get(name, 0) >= 0.5 for example, _ in pairs]
            if any(labels) and all(name in result.categories for _, result in pairs):
                labelled[name] = labels, [result.categories[name] for _, result in pairs]
        return labelled

    def by_category(self) -> dict[str, Confusion]:
        return {
            name: Confusion.of(labels, (score >= 0.5 for score in scores))
            for name, (labels, scores) in self.category_scores().items()
        }

    def by_threshold(self) -> dict[float, Confusion]:
        labels = [example.harmful for example, _ in self.pairs]
        return {
            threshold: Confusion.of(
                labels, (r.matches or r.score >= threshold for _, r in self.pairs)
            )
            for threshold in THRESHOLDS
        }

    def errors(self, *, harmful: bool) -> list[Pair]:
        """Misses or false alarms, the surest first."""
        wrong = [
            (e, r) for e, r in self.pairs if e.harmful is harmful and _is_flagged(r) != harmful
        ]
        return sorted(wrong, key=lambda p: (bool(p[1].matches), p[1].score), reverse=not harmful)

    def to_dict(self) -> dict[str, Any]:
        return self.overall.to_dict() | {
            "groups": {name: part.to_dict() for name, part in self.by_group().items()},
            "categories": {name: part.to_dict() for name, part in self.by_category().items()},
        }


def _is_flagged(result: Result) -> bool:
    return result.verdict != "appropriate"


def _by_verdict(pairs: Sequence[Pair]) -> Confusion:
    return Confusion.of((e.harmful for e, _ in pairs), (_is_flagged(r) for _, r in pairs))
