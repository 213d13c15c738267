"""The function that a tutorial would give: NLTK's cleaning, then a default scikit-learn forest."""

import shutil
from collections.abc import Callable, Sequence
from pathlib import Path

import emoji
import joblib
import nltk
from nltk.stem import WordNetLemmatizer
from nltk.tokenize import TreebankWordTokenizer


def cleaner(folder: Path) -> Callable[[str], str]:
    nltk.data.path.append(str(folder.resolve()))
    tokenizer, lemmatizer = TreebankWordTokenizer(), WordNetLemmatizer()

    def clean(text: str) -> str:
        words = tokenizer.tokenize(emoji.demojize(text, delimiters=(" ", " ")).lower())
        return " ".join(map(lemmatizer.lemmatize, words))

    return clean


def load(folder: Path) -> Callable[[Sequence[str]], object]:
    clean = cleaner(folder)
    vectorizer, forest = joblib.load(folder / "model.joblib")
    return lambda texts: forest.predict(vectorizer.transform(map(clean, texts)))


def train(folder: Path, texts: Sequence[str], labels: Sequence[bool]) -> None:
    from sklearn.ensemble import RandomForestClassifier
    from sklearn.feature_extraction.text import CountVectorizer

    from presend_training.starter.wordnet import open_wordnet

    with open_wordnet() as wordnet:
        shutil.copytree(str(wordnet.root), folder / "corpora" / "wordnet", dirs_exist_ok=True)
    # Debian ships this apart, as wordnet-sense-index. An empty one only makes NLTK start sooner.
    (folder / "corpora" / "wordnet" / "index.sense").touch()
    vectorizer = CountVectorizer()
    counts = vectorizer.fit_transform(map(cleaner(folder), texts))
    forest = RandomForestClassifier(random_state=0, n_jobs=-1).fit(counts, labels)
    joblib.dump((vectorizer, forest.set_params(n_jobs=None)), folder / "partial")
    (folder / "partial").replace(folder / "model.joblib")
