"""Finds rows so like a held-out one that training on them would flatter the measurement."""

import re
from collections.abc import Sequence

from sklearn.feature_extraction.text import TfidfVectorizer

from presend.text.fold import fold

NEAR_DUPLICATE = 0.7


def near_duplicates(texts: Sequence[str], held_out: Sequence[str]) -> list[int]:
    """The indexes of texts whose TF-IDF cosine with a held-out one, by letter 4-grams, is high."""
    vectorizer = TfidfVectorizer(analyzer="char", ngram_range=(4, 4), preprocessor=_plain)
    vectors = vectorizer.fit_transform([*texts, *held_out])
    others = vectors[len(texts) :].T.tocsr()
    found = []
    for start in range(0, len(texts), 2_000):
        nearest = (vectors[start : min(start + 2_000, len(texts))] @ others).max(axis=1).toarray()
        found += (start + (nearest[:, 0] >= NEAR_DUPLICATE).nonzero()[0]).tolist()
    return found


def _plain(text: str) -> str:
    return f"  {' '.join(re.findall(r'[^ .,!?]+', fold(text).text))}  "
