"""Proves that the function's forests answer as scikit-learn's do."""

import io
import warnings
from collections.abc import Sequence

import joblib
import numpy as np

from presend.bundle.contents import Contents
from presend.bundle.loaded import Bundle
from presend.errors import BundleError
from presend.models.word_model import WordModel

TOLERANCE = 1e-9


def prove_parity(contents: Contents, bundle: Bundle, messages: Sequence[str]) -> float:
    """The widest gap. `bundle` is `contents` loaded, which shows that its pickles are harmless."""
    texts = [*map(bundle.preprocessor.lemmas, messages), *messages]
    widest = 0.0
    for spec, model in bundle.models:
        if not isinstance(model, WordModel):
            continue
        # It warns of a pickle from another release, which is just what is being checked.
        with warnings.catch_warnings(action="ignore"):
            vectorizer, forest = (joblib.load(io.BytesIO(contents.read(n))) for n in spec.files)
        theirs = forest.predict_proba(vectorizer.transform(texts))
        gap = float(np.abs(theirs - [model.probabilities(text) for text in texts]).max())
        if not gap <= TOLERANCE:
            raise BundleError(f"{spec.files[1]} differs from scikit-learn's answer by {gap:.2g}")
        widest = max(widest, gap)
    return widest
