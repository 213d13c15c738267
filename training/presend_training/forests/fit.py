"""Fits one CountVectorizer and one random forest of bounded size."""

import io
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import joblib
import numpy as np
from sklearn.ensemble import RandomForestClassifier
from sklearn.feature_extraction.text import CountVectorizer
from sklearn.feature_selection import chi2
from sklearn.model_selection import StratifiedKFold

from presend.errors import InputFileError
from presend.runtime.progress import bar

SEED = 7
# Unbounded, 73,000 messages make a 375 MB forest that is hardly better.
MOST_LEAVES = 600
# Unlike the default pattern, this keeps "u" and "don't".
TOKEN_PATTERN = r"[\w']+|[?!$£€]"
_TREES_PER_STEP = 10
_LARGE = 8_000


@dataclass(frozen=True)
class ForestSettings:
    trees: int = 100
    features: int = 12_000
    # How many features each split may choose from.
    features_per_split: int = 150


@dataclass(frozen=True)
class Fitted:
    vectorizer: Any
    forest: Any

    def probabilities(self, texts: Sequence[str]) -> np.ndarray:
        return np.asarray(self.forest.predict_proba(self.vectorizer.transform(texts)))

    def files(self, vectorizer_name: str, forest_name: str) -> dict[str, bytes]:
        return {vectorizer_name: _dump(self.vectorizer), forest_name: _dump(self.forest)}


def fit_forest(
    texts: Sequence[str],
    labels: np.ndarray,
    weights: np.ndarray,
    settings: ForestSettings,
    description: str,
) -> Fitted:
    vectorizer = _fit_vectorizer(texts, labels, settings.features)
    counts = vectorizer.transform(texts).astype(np.float32).tocsc()
    forest = RandomForestClassifier(
        max_leaf_nodes=MOST_LEAVES,
        max_features=min(settings.features_per_split, max(1, counts.shape[1] // 3)),
        random_state=SEED,
        n_jobs=-1,
        warm_start=True,
    )
    with bar(description, settings.trees, "tree") as progress:
        for trees in range(_TREES_PER_STEP, settings.trees + 1, _TREES_PER_STEP):
            forest.set_params(n_estimators=trees).fit(counts, labels, sample_weight=weights)
            progress.update(_TREES_PER_STEP)
    forest.set_params(n_jobs=None, warm_start=False)
    # scikit-learn keeps each row's weight; a bundle holds nothing of the rows.
    if hasattr(forest, "_sample_weight"):
        forest._sample_weight = None
    return Fitted(vectorizer, forest)


def out_of_fold(
    texts: Sequence[str], labels: np.ndarray, weights: np.ndarray, settings: ForestSettings
) -> tuple[np.ndarray, np.ndarray]:
    """Row numbers, and for each its class shares from a forest that never saw it."""
    splitter = StratifiedKFold(4, shuffle=True, random_state=SEED)
    with warnings.catch_warnings(action="ignore"):
        folds = list(splitter.split(texts, labels))
    # A quarter of a large file is plenty for fitting two or three numbers.
    folds = folds[:1] if len(texts) > _LARGE else folds
    quick = ForestSettings(settings.trees // 2, settings.features, settings.features_per_split)
    shares = np.zeros((len(texts), labels.max() + 1))
    for number, (seen, unseen) in enumerate(folds, 1):
        description = f"Fold {number} of {len(folds)}"
        fitted = fit_forest(
            [texts[i] for i in seen], labels[seen], weights[seen], quick, description
        )
        predicted = fitted.probabilities([texts[i] for i in unseen])
        shares[np.ix_(unseen, fitted.forest.classes_)] = predicted
    rows = np.sort(np.concatenate([unseen for _, unseen in folds]))
    return rows, shares[rows]


def balancing_weights(labels: np.ndarray, strength: float = 1.0) -> np.ndarray:
    """At full strength, each class weighs the same in total."""
    weights: np.ndarray = (len(labels) / np.bincount(labels)[labels]) ** strength
    weights /= weights.mean()
    return weights


def _fit_vectorizer(texts: Sequence[str], labels: np.ndarray, most_features: int) -> Any:
    # A word of one message alone teaches little, and may be someone's name.
    vectorizer = CountVectorizer(
        token_pattern=TOKEN_PATTERN, ngram_range=(1, 2), binary=True, min_df=2
    )
    try:
        counts = vectorizer.fit_transform(texts)
    except ValueError:
        raise InputFileError("no word occurs in two messages; training needs more rows") from None
    informative = np.argsort(-np.nan_to_num(chi2(counts, labels)[0]), kind="stable")[:most_features]
    names = vectorizer.get_feature_names_out()[np.sort(informative)]
    vectorizer.vocabulary_ = {str(name): column for column, name in enumerate(names)}
    # The first is a memory address, which would make two equal runs differ.
    for leftover in ("_stop_words_id", "stop_words_"):
        vars(vectorizer).pop(leftover, None)
    return vectorizer


def _dump(model: Any) -> bytes:
    vars(model).pop("_stop_words_id", None)
    stream = io.BytesIO()
    joblib.dump(model, stream, compress=3)
    return stream.getvalue()
