"""A vectorizer and the forest that was fitted on its counts."""

import re
from collections.abc import Sequence

from presend.errors import BundleError
from presend.models.forest import Forest
from presend.models.interface import Output
from presend.models.pickles import read_pickle
from presend.models.vectorizer import Vectorizer


class WordModel:
    def __init__(self, vectorizer: tuple[str, bytes], forest: tuple[str, bytes]) -> None:
        """Each argument is a file's name and its bytes."""
        (vectorizer_name, vectorizer_data), (forest_name, forest_data) = vectorizer, forest
        settings = read_pickle(vectorizer_data, vectorizer_name, "CountVectorizer")
        attributes = read_pickle(forest_data, forest_name, "RandomForestClassifier")
        try:
            self._vectorizer = Vectorizer(settings, vectorizer_name)
            self._forest = Forest(attributes, forest_name)
            columns = sorted(self._vectorizer.vocabulary.values())
        except (LookupError, AttributeError, TypeError, ValueError, re.error) as error:
            raise BundleError(
                f"{vectorizer_name} or {forest_name} is damaged ({type(error).__name__}: {error})"
            ) from error
        if columns != list(range(self._forest.feature_count)):
            raise BundleError(
                f"{vectorizer_name} has {len(columns):,} features and {forest_name} expects "
                f"{self._forest.feature_count:,}: they were not fitted together"
            )
        self.output_count = len(self._forest.classes)
        self.vocabulary = self._vectorizer.vocabulary

    def score(self, texts: Sequence[str]) -> list[Output]:
        return [Output(self.probabilities(text)) for text in texts]

    def probabilities(self, text: str) -> list[float]:
        """One for each class."""
        shares: list[float] = self._forest.probabilities(self._vectorizer.counts(text)).tolist()
        return shares
