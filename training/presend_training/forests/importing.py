"""Takes a team's existing vectorizer and forest pickles into a bundle."""

from collections.abc import Collection
from pathlib import Path
from typing import Any, Literal

import numpy as np
from sklearn.ensemble import RandomForestClassifier
from sklearn.feature_extraction.text import ENGLISH_STOP_WORDS, CountVectorizer
from sklearn.tree import DecisionTreeClassifier
from sklearn.tree._tree import NODE_DTYPE, Tree

from presend.bundle.contents import Contents
from presend.bundle.manifest import LEMMAS
from presend.errors import BundleError, InputFileError
from presend.models.forest import Forest
from presend.models.pickles import Holder, read_pickle
from presend.models.specs import Blend, CorrectingForest, Ramp, VotingForest
from presend.models.vectorizer import Vectorizer
from presend.runtime.progress import say
from presend.text.english import English
from presend_training.forests.fit import Fitted


def import_pickles(
    base: Contents,
    vectorizer_path: Path,
    forest_path: Path,
    *,
    alone: bool,
    harmful_labels: Collection[str] = (),
    text: Literal["lemmas", "raw"] | None = None,
) -> Contents:
    """The files are read through the allow-list and saved anew, so any release's pickles do."""
    vectorizer = _rebuild_vectorizer(vectorizer_path)
    forest, classes = _rebuild_forest(forest_path)
    if len(vectorizer.vocabulary_) != forest.n_features_in_:
        raise BundleError(f"{vectorizer_path.name} and {forest_path.name} were not fitted together")
    columns = _harmful_columns(classes, harmful_labels, forest_path.name)
    text = text or _guess_text(vectorizer.vocabulary_, English.from_bytes(base.read(LEMMAS)))
    say(f"Imported {forest_path.name}: harmful is {[classes[i] for i in columns]}, text is {text}.")

    spec: VotingForest | CorrectingForest
    if alone:
        spec = VotingForest(
            name="imported",
            vectorizer="vectorizer.joblib",
            forest="forest.joblib",
            text=text,
            harmful_columns=columns,
        )
        manifest = base.manifest.with_only(spec, Blend())
    else:
        spec = CorrectingForest(
            name="imported",
            vectorizer="imported_vectorizer.joblib",
            forest="imported_forest.joblib",
            text=text,
            # Whatever it flagged before, at a share of 0.5, it still flags.
            raises=tuple(Ramp(column=column, start=0.25, full=0.75) for column in columns),
        )
        others = [model for model in base.manifest.models if model.files != spec.files]
        manifest = base.manifest.model_copy(update={"models": (*others, spec), "quality": {}})
    return base.changed(Fitted(vectorizer, forest).files(*spec.files), manifest)


def _read(path: Path, kind: str) -> dict[str, Any]:
    try:
        return read_pickle(path.read_bytes(), path.name, kind)
    except OSError as error:
        raise InputFileError(f"can't read {path}: {error.strerror}") from None


def _rebuild_vectorizer(path: Path) -> Any:
    settings = _read(path, "CountVectorizer")
    if settings.get("stop_words") == "english":
        settings["stop_words"] = ENGLISH_STOP_WORDS
    Vectorizer(settings, path.name)  # Refuses, by name, a setting that serving can't reproduce.
    kept = ("lowercase", "strip_accents", "token_pattern", "ngram_range", "binary")
    vectorizer = CountVectorizer(
        stop_words=sorted(settings["stop_words"] or ()) or None, **{k: settings[k] for k in kept}
    )
    vectorizer.vocabulary_ = {str(word): int(i) for word, i in settings["vocabulary_"].items()}
    return vectorizer


def _rebuild_forest(path: Path) -> tuple[Any, list[Any]]:
    attributes = _read(path, "RandomForestClassifier")
    checked = Forest(attributes, path.name)
    shape = {
        "n_features_in_": checked.feature_count,
        "n_outputs_": 1,
        "n_classes_": len(checked.classes),
        "classes_": np.array(checked.classes),
    }
    forest = RandomForestClassifier(n_estimators=len(attributes["estimators_"]))
    vars(forest).update(shape, estimators_=[], estimator_=DecisionTreeClassifier())
    for old in attributes["estimators_"]:
        tree = DecisionTreeClassifier()
        vars(tree).update(shape, tree_=_rebuild_tree(old.state["tree_"], checked))
        forest.estimators_.append(tree)
    return forest, checked.classes


def _rebuild_tree(old: Holder, forest: Forest) -> Any:
    old_nodes, values = np.asarray(old.state["nodes"]), np.asarray(old.state["values"])
    nodes = np.zeros(len(old_nodes), NODE_DTYPE)
    for column in set(old_nodes.dtype.names or ()) & set(NODE_DTYPE.names):
        nodes[column] = old_nodes[column]
    tree = Tree(forest.feature_count, np.array([len(forest.classes)], np.intp), 1)
    # Before scikit-learn 1.4 a node held counts, not shares.
    shares = np.ascontiguousarray(values / values.sum(axis=2, keepdims=True))
    tree.__setstate__(old.state | {"nodes": nodes, "values": shares})
    return tree


def _harmful_columns(classes: list[Any], named: Collection[str], file: str) -> tuple[int, ...]:
    labels = [str(label).strip().lower().removesuffix(".0") for label in classes]
    harmful = {label.strip().lower() for label in named}
    if not harmful and len(labels) == 2:
        harmful = {"1", "true", "yes", "inappropriate", "potentially inappropriate"}
        harmful |= {"toxic", "offensive", "abusive", "spam"}
    columns = tuple(column for column, label in enumerate(labels) if label in harmful)
    if not 0 < len(columns) < len(labels):
        raise InputFileError(
            f"{file} has the classes {classes}. Say which are harmful with --harmful-label"
        )
    return columns


def _guess_text(vocabulary: Collection[str], english: English) -> Literal["lemmas", "raw"]:
    """A vocabulary with plurals in it was fitted on text that nobody lemmatized."""
    words = [word for word in vocabulary if word.isalpha()]
    inflected = sum(english.lemma(word) != word for word in words)
    return "raw" if inflected >= 0.01 * len(words) else "lemmas"
