"""Fits the light model to people's labels and to the starter's scores."""

import json
import math
import random
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from scipy.optimize import minimize
from scipy.sparse import csr_array
from scipy.special import expit
from sklearn.cluster import KMeans

from presend.bundle.folder import Folder, starter_folder
from presend.bundle.loaded import Bundle
from presend.device.light_model import LightModel, buckets_of
from presend.device.text import fold_table, fold_with, symbols, tokens_of
from presend.files.example import Example
from presend.runtime.progress import say, tracked
from presend_training.chat import read_chat
from presend_training.checking import check_all
from presend_training.forests.fit import SEED

BUCKETS, _LEVELS = 2**19, 95
_MOST_OF_A_SOURCE, _MOST_CHAT, _MOST_CHARACTERS = 20_000, 70_000, 1_000
_TAUGHT_ROWS, _TAUGHT_CHARACTERS = 50_000, 200
_PENALTY = 0.15
# The default threshold flags this share of the development rows of friends' chat.
_FALSE_ALARMS = 0.009


def teach(public: Sequence[Example], checkpoint: Path) -> LightModel:
    """`checkpoint` keeps the starter's scores, which take most of the time."""
    rows = _training_rows(public)
    taught = _teacher_scores(rows, checkpoint)
    rows = [row for row in rows if row.harmful is not None or row.text in taught]
    targets = np.array([_target(row, taught.get(row.text)) for row in rows])
    weights = _fit(_features(rows), targets)
    levels = KMeans(_LEVELS, n_init=1, random_state=SEED).fit(weights[:, np.newaxis])
    values = levels.cluster_centers_.ravel().round(4)
    chat = [row for row in public if row.source == "chitchat" and row.split == "dev"]
    bias = -np.quantile(_features(chat) @ values[levels.labels_], 1 - _FALSE_ALARMS)
    letters = (levels.labels_ + 32).astype(np.uint8).tobytes().decode()
    return LightModel(bias=round(bias, 4), levels=values.tolist(), weights=letters)


def _training_rows(public: Sequence[Example]) -> list[Example]:
    rows = [row for row in public if row.split == "train" and len(row.text) <= _MOST_CHARACTERS]
    random.Random(SEED).shuffle(rows)
    kept, counts = [], dict[str, int]()
    for row in rows:
        counts[row.source] = counts.get(row.source, 0) + 1
        if counts[row.source] <= (_MOST_CHAT if row.source == "chitchat" else _MOST_OF_A_SOURCE):
            kept.append(row)
    return kept + read_chat("train") + read_chat("labelled/train") + read_chat("labelled/hard")


def _teacher_scores(rows: Sequence[Example], checkpoint: Path) -> dict[str, float]:
    """First for the rows that nobody labelled as harmful or harmless."""
    bundle = Bundle(Folder(starter_folder()).current())
    saved = json.loads(checkpoint.read_bytes()) if checkpoint.exists() else {}
    scores: dict[str, float] = saved.get(bundle.manifest.version, {})
    short = (
        row for row in rows if len(row.text) <= _TAUGHT_CHARACTERS and row.source != "chitchat"
    )
    wanted = [row.text for row in sorted(short, key=lambda row: row.harmful is not None)][
        :_TAUGHT_ROWS
    ]
    missing = [text for text in wanted if text not in scores]
    for start in range(0, len(missing), 10_000):
        results = check_all(bundle, texts := missing[start : start + 10_000], "Teaching")
        scores |= {text: result.score for text, result in zip(texts, results, strict=True)}
        checkpoint.write_text(json.dumps({bundle.manifest.version: scores}))
    return scores


def _target(row: Example, taught: float | None) -> float:
    label = row.harmful if row.agreement is None else row.agreement
    return float(np.mean([each for each in (label, taught) if each is not None]))


def _features(rows: Sequence[Example]) -> Any:
    columns = []
    for row in tracked(rows, "Hashing", len(rows)):
        text = fold_with(row.text, fold_table()).text
        words = [text[start:end] for start, end in tokens_of(text, symbols())]
        columns.append(np.fromiter(buckets_of(words, BUCKETS), np.int32))
    sizes = np.array(list(map(len, columns)))
    values = np.repeat(1 / np.sqrt(np.maximum(sizes, 1), dtype=np.float32), sizes)
    starts = np.concatenate([[0], sizes.cumsum()]).astype(np.int32)
    return csr_array((values, np.concatenate(columns), starts), (len(rows), BUCKETS))


def _fit(x: Any, targets: Any) -> Any:
    """Logistic regression with soft targets, which scikit-learn doesn't take."""

    def loss(w: Any) -> tuple[float, Any]:
        odds = x @ w[1:].astype(np.float32) + w[0]
        errors = (expit(odds) - targets).astype(np.float32)
        value = (np.logaddexp(0, odds) - targets * odds).sum() + _PENALTY * w[1:] @ w[1:] / 2
        return value, np.concatenate([[errors.sum()], x.T @ errors + _PENALTY * w[1:]])

    say(f"Fitting {x.shape[0]:,} rows.")
    start = np.concatenate([[math.log(targets.mean())], np.zeros(BUCKETS)])
    return minimize(loss, start, jac=True, method="L-BFGS-B", options={"maxiter": 200}).x[1:]
