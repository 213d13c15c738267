"""Simpler models, each fitted on the same rows, for `presend compare`."""

import warnings
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from sklearn.feature_extraction.text import CountVectorizer, TfidfVectorizer
from sklearn.linear_model import LogisticRegression
from sklearn.naive_bayes import MultinomialNB
from sklearn.neural_network import MLPClassifier
from sklearn.pipeline import make_pipeline

from presend.models.word_model import WordModel
from presend.runtime.progress import say
from presend_training.forests.fit import (
    SEED,
    TOKEN_PATTERN,
    ForestSettings,
    balancing_weights,
    fit_forest,
)

# From a message's lemmas to a score that flags from 0.5 up.
Scorer = Callable[[str], float]

_WORDS = {"token_pattern": TOKEN_PATTERN, "ngram_range": (1, 2), "max_features": 20_000}
_KEYWORDS = 500


def fit_baselines(lemmas: Sequence[str], labels: np.ndarray) -> dict[str, Scorer]:
    weights = balancing_weights(labels)
    # First, since it is the one that says clearly when there are too few rows.
    files = fit_forest(
        lemmas, labels, balancing_weights(labels, 0.5), ForestSettings(), "Fitting the forest"
    )
    forest = WordModel(*files.files("vectorizer", "forest").items())

    def fitted(name: str, vectorizer: Any, model: Any) -> Scorer:
        say(f"Fitting {name}")
        pipeline = make_pipeline(vectorizer, model)
        with warnings.catch_warnings(action="ignore"):
            pipeline.fit(lemmas, labels, **{f"{pipeline.steps[-1][0]}__sample_weight": weights})
        return lambda text: float(pipeline.predict_proba([text])[0, 1])

    simple = {
        "keyword vector": _keyword_scorer(lemmas, labels),
        "naive Bayes": fitted("naive Bayes", CountVectorizer(**_WORDS), MultinomialNB()),
        "logistic regression": fitted(
            "logistic regression", TfidfVectorizer(**_WORDS), LogisticRegression(C=10, max_iter=500)
        ),
    }
    steps = max(6, min(200, 40_000 // len(lemmas)))
    network = MLPClassifier((32,), learning_rate_init=0.003, max_iter=steps, random_state=SEED)
    return simple | {
        "ensemble of the three": lambda text: sum(s(text) for s in simple.values()) / len(simple),
        "random forest": lambda text: forest.probabilities(text)[1],
        "small neural network": fitted("the neural network", TfidfVectorizer(**_WORDS), network),
    }


def _keyword_scorer(lemmas: Sequence[str], labels: np.ndarray) -> Scorer:
    """The cosine between a message and one vector of the words most typical of harmful rows."""
    vectorizer = TfidfVectorizer(token_pattern=TOKEN_PATTERN)
    vectors = vectorizer.fit_transform(lemmas)
    harmful, harmless = (np.asarray(vectors[labels == label].mean(axis=0))[0] for label in (1, 0))
    keywords = np.maximum(harmful - harmless, 0)
    keywords[np.argsort(-keywords)[_KEYWORDS:]] = 0
    keywords /= np.linalg.norm(keywords) or 1
    cosines = vectors @ keywords
    cuts = np.maximum(np.quantile(cosines, np.linspace(0.01, 0.99, 99)), 1e-9)
    weights = balancing_weights(labels)
    cut = max(cuts, key=lambda cut: weights[(cosines >= cut) == labels].sum())

    def score(text: str) -> float:
        cosine = (vectorizer.transform([text]) @ keywords)[0]
        return float(cosine / (cosine + cut))

    return score
