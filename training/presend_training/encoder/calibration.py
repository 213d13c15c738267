"""Fits the blend, the scales of categories and signals, and the reach of spans, on unseen rows.

It reads the exported int8 file, so the numbers fit what will serve.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import expit
from sklearn.linear_model import LogisticRegression

from presend.bundle.contents import Contents
from presend.bundle.loaded import Bundle
from presend.files.example import Example
from presend.models.categories import CATEGORIES, SIGNALS
from presend.models.interface import Output
from presend.models.spans import offending_spans
from presend.models.specs import (
    Calibration,
    CorrectingForest,
    ModelSpec,
    VotingEncoder,
    VotingForest,
)
from presend.runtime.progress import tracked
from presend.text.clean import lemmatize
from presend.text.mapped import MappedText
from presend_training.encoder.targets import TrainingRow, training_rows
from presend_training.metrics import character_f1

_LEAST_POSITIVES, _BATCH = 10, 2_000
# Of the strongest voter's weight.
_LEAST_WEIGHT_SHARE = 0.1
# Lower shares suit clauses, but blank out so much that the message is lost.
_SPAN_SHARES = (0.65, 0.7, 0.75, 0.8)
# No shift may lift the estimate of an early exit over a threshold.
_SIGNAL_SHIFTS, _LOOK_ALIKE_WEIGHT = np.arange(-10, 11) / 10, 1.25


@dataclass(frozen=True)
class _Row:
    source: str
    group: str | None
    training_row: TrainingRow
    encoded: Output
    # The log-odds of each voter, in the manifest's order.
    votes: list[float]


def calibrate(
    contents: Contents,
    examples: Sequence[Example],
    emphasis: Mapping[str, float],
    false_alarm_limits: Mapping[str, float],
    *,
    refit_scales: bool,
) -> Contents:
    """`emphasis` weighs each source's rows. The threshold keeps each source in its limit."""
    rows = _read(Bundle(contents), examples)
    weights = np.array([emphasis.get(row.source, 1.0) for row in rows])
    targets = np.stack([row.training_row.targets for row in rows])
    known = np.stack([row.training_row.weights for row in rows]) * weights[:, None]

    votes = np.array([row.votes for row in rows])
    slopes, bias = _fit_blend(votes, targets[:, 0], known[:, 0])
    odds = votes @ slopes + bias
    harmless = (targets[:, 0] == 0) & (known[:, 0] > 0)
    sources = np.array([row.source for row in rows])
    sizes = Counter(sources[harmless].tolist())
    bias -= max(
        (
            float(np.quantile(odds[harmless & (sources == source)], 1 - limit))
            for source, limit in false_alarm_limits.items()
            if sizes[source] * limit >= 1
        ),
        default=0.0,
    )

    remaining = iter(slopes.round(4).tolist())
    models: list[ModelSpec] = []
    for spec in contents.manifest.models:
        if isinstance(spec, VotingEncoder | VotingForest):
            spec = spec.model_copy(update={"weight": next(remaining)})
        if isinstance(spec, VotingEncoder) and refit_scales:
            scales = _category_scales(rows, targets[:, 1:], known[:, 1:]) | _signal_shifts(
                rows, spec
            )
            spec = spec.model_copy(
                update={"calibration": scales, "span_share": _span_share(rows, spec.span_floor)}
            )
        models.append(spec)
    blend = contents.manifest.blend.model_copy(update={"bias": round(bias, 4)})
    manifest = contents.manifest.model_copy(update={"models": tuple(models), "blend": blend})
    return contents.changed({}, manifest)


def _read(bundle: Bundle, examples: Sequence[Example]) -> list[_Row]:
    voters = [(s, model) for s, model in bundle.models if not isinstance(s, CorrectingForest)]
    encoder = next(i for i, (spec, _) in enumerate(voters) if isinstance(spec, VotingEncoder))
    pairs = [(e, row) for e in examples for row in training_rows(e, bundle.preprocessor)]
    rows = []
    starts = range(0, len(pairs), _BATCH)
    for start in tracked(starts, "Calibrating", len(starts), "batch"):
        batch = pairs[start : start + _BATCH]
        cleaned = [row.text for _, row in batch]
        lemmas = [lemmatize(text, bundle.english) for text in cleaned]
        scored = (m.score(cleaned if s.text == "cleaned" else lemmas) for s, m in voters)
        for (example, row), *outputs in zip(batch, *scored, strict=True):
            votes = [spec.risk(output) for (spec, _), output in zip(voters, outputs, strict=True)]
            rows.append(_Row(example.source, example.group, row, outputs[encoder], votes))
    return rows


def _fit_blend(
    votes: np.ndarray, targets: np.ndarray, weights: np.ndarray
) -> tuple[np.ndarray, float]:
    """Every model keeps some weight, though the fit alone would often give the forest none."""
    slopes, _ = _fit_line(votes, targets, weights)
    if slopes.max() > 0:
        slopes = np.maximum(slopes, _LEAST_WEIGHT_SHARE * slopes.max())
        (scale,), bias = _fit_line((votes @ slopes)[:, None], targets, weights)
        if scale > 0:
            return scale * slopes, bias
    return np.full(len(slopes), 1 / len(slopes)), 0.0


def _fit_line(
    inputs: np.ndarray, targets: np.ndarray, weights: np.ndarray
) -> tuple[np.ndarray, float]:
    # A row with a share of votes counts as part yes and part no.
    line = LogisticRegression().fit(
        np.concatenate([inputs, inputs]),
        np.repeat([1, 0], len(inputs)),
        sample_weight=np.concatenate([weights * targets, weights * (1 - targets)]),
    )
    return line.coef_[0], float(line.intercept_[0])


def _category_scales(
    rows: list[_Row], targets: np.ndarray, known: np.ndarray
) -> dict[str, Calibration]:
    odds = np.array([row.encoded.values[1:] for row in rows])
    scales = {}
    for column, name in enumerate(CATEGORIES):
        if ((targets[:, column] >= 0.5) & (known[:, column] > 0)).sum() >= _LEAST_POSITIVES:
            (scale,), shift = _fit_line(odds[:, [column]], targets[:, column], known[:, column])
            scales[name] = Calibration(scale=round(scale, 4), shift=round(shift, 4))
    return scales


def _signal_shifts(rows: list[_Row], spec: VotingEncoder) -> dict[str, Calibration]:
    """Puts each signal's threshold between its own rows and their hard look-alikes."""
    shifts = {}
    for column, name in enumerate(SIGNALS):
        own = [row for row in rows if row.group == name]
        targets = np.array([row.training_row.targets[column - len(SIGNALS)] for row in own])
        if min(targets.sum(), (1 - targets).sum()) >= _LEAST_POSITIVES:
            odds = np.array([spec.signals(row.encoded)[column] for row in own])
            scores = expit(odds[:, None] + _SIGNAL_SHIFTS)
            # Each error counts at most once. A likelihood would follow a few confident misses.
            errors = _LOOK_ALIKE_WEIGHT * scores[targets == 0].mean(0) - scores[targets > 0].mean(0)
            shifts[name] = Calibration(shift=float(_SIGNAL_SHIFTS[errors.argmin()]))
    return shifts


def _span_share(rows: list[_Row], floor: float) -> float:
    marked = [(row.training_row, row.encoded.words()) for row in rows if row.training_row.spans]

    def total_f1(share: float) -> float:
        return sum(
            character_f1(
                training_row.spans or (),
                offending_spans(words, floor, share, MappedText.aligned(training_row.text)),
            )
            for training_row, words in marked
        )

    return max(_SPAN_SHARES, key=total_f1)
