"""Rows whose label looks wrong."""

from collections.abc import Sequence

import numpy as np
from scipy.sparse import hstack
from sklearn.feature_extraction.text import TfidfVectorizer
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import StratifiedKFold, cross_val_predict

from presend.files.example import Example
from presend_training.forests.fit import SEED, TOKEN_PATTERN

_LEAST_LIKELY = 0.15
_MOST_LISTED = 20


def suspect_labels(
    examples: Sequence[Example], lemmas: Sequence[str], flagged: np.ndarray | None
) -> list[str]:
    """Lines that name each row that a model fitted on the others firmly disagrees with.

    `flagged` is what the bundle's models say of each row. It is only one feature: the rows that
    teach a new word all disagree with them, but agree with each other.
    """
    labels = np.array([bool(example.harmful) for example in examples])
    features = TfidfVectorizer(token_pattern=TOKEN_PATTERN + "|^$").fit_transform(lemmas)
    if flagged is not None:
        features = hstack([features, np.nan_to_num(flagged, nan=0.5)[:, None] / 2]).tocsr()
    model = LogisticRegression(C=10, class_weight="balanced", solver="liblinear", random_state=SEED)
    folds = StratifiedKFold(5, shuffle=True, random_state=SEED)
    shares = cross_val_predict(model, features, labels, cv=folds, method="predict_proba")
    likelihood = shares[np.arange(len(labels)), labels.astype(int)]
    suspects = [i for i in np.argsort(likelihood, kind="stable") if likelihood[i] < _LEAST_LIKELY]
    if not suspects:
        return []
    lines = [f"{len(suspects):,} labels look wrong beside the other rows. They are used as given:"]
    for index in suspects[:_MOST_LISTED]:
        row, names = examples[index], ("harmless", "harmful")
        said, seems = names[int(labels[index])], names[1 - int(labels[index])]
        confidence = 1 - likelihood[index]
        lines.append(f"  {row.source} row {row.row}: {said}, but looks {seems} ({confidence:.0%})")
    if len(suspects) > _MOST_LISTED:
        lines.append(f"  and {len(suspects) - _MOST_LISTED:,} more")
    return lines
