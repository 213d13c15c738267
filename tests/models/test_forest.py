"""The function's vectorizer and forest against scikit-learn's own."""

import io
import pickle

import joblib
import numpy as np
import pytest
from sklearn.ensemble import RandomForestClassifier
from sklearn.feature_extraction.text import CountVectorizer

from made_up import dumped
from presend.errors import BundleError
from presend.models.word_model import WordModel
from presend_training.chat import read_chat
from presend_training.forests.parity import prove_parity

ROWS = read_chat("train")[::25]
TEXTS, LABELS = [row.text for row in ROWS], [int(row.harmful) for row in ROWS]
PROBES = [row.text for row in read_chat("dev")[::5]] + ["", "you you you you", "Café CAFÉ naïve"]


def fitted(vectorizer=None, labels=LABELS, **forest_settings):
    vectorizer = vectorizer or CountVectorizer()
    forest = RandomForestClassifier(**{"n_estimators": 5, "random_state": 0} | forest_settings)
    return vectorizer, forest.fit(vectorizer.fit_transform(TEXTS), labels)


def read(vectorizer, forest, save=dumped):
    return WordModel(("v.joblib", save(vectorizer)), ("f.joblib", save(forest)))


def widest_gap(vectorizer, forest, save=dumped):
    model = read(vectorizer, forest, save)
    theirs = forest.predict_proba(vectorizer.transform(PROBES))
    return np.abs(theirs - [model.probabilities(text) for text in PROBES]).max()


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"ngram_range": (1, 3)},
        {"ngram_range": (2, 2)},
        {"binary": True, "lowercase": False},
        {"stop_words": "english"},
        {"stop_words": ["you", "the"], "ngram_range": (1, 2)},
        {"strip_accents": "unicode"},
        {"strip_accents": "ascii"},
        {"token_pattern": r"(\w)\w*", "max_features": 20},
        {"vocabulary": ["you", "your", "me"], "dtype": np.float32},
    ],
    ids=str,
)
def test_vectorizer_settings_are_reproduced(settings):
    assert widest_gap(*fitted(CountVectorizer(**settings))) < 1e-12


@pytest.mark.parametrize(
    "settings",
    [
        {"max_leaf_nodes": 40},
        {"max_depth": 3, "class_weight": "balanced"},
        {"min_samples_split": 10_000},
        {"random_state": np.random.RandomState(0), "bootstrap": False},
        {"labels": [row.group for row in ROWS]},
        {"labels": np.array(["bad" if label else "fine" for label in LABELS], object)},
    ],
    ids=lambda settings: next(iter(settings)),
)
def test_forest_settings_are_reproduced(settings):
    assert widest_gap(*fitted(**settings)) < 1e-12


@pytest.mark.parametrize("method", ["zlib", "gzip", "bz2", "lzma", "xz"])
def test_compressed_files_are_read(method):
    assert widest_gap(*fitted(), lambda model: dumped(model, compress=(method, 1))) < 1e-12


@pytest.mark.parametrize("protocol", [2, 3, 4, 5])
def test_plain_pickles_are_read(protocol):
    assert widest_gap(*fitted(), lambda model: pickle.dumps(model, protocol)) < 1e-12


@pytest.mark.filterwarnings("ignore:The parameter")
@pytest.mark.parametrize(
    ("settings", "named"),
    [
        ({"analyzer": "char_wb"}, "analyzer"),
        ({"tokenizer": str.split}, "tokenizer"),
        ({"preprocessor": np.str_}, "preprocessor"),
        ({"stop_words": "english", "ngram_range": (1, 2)}, "stop_words"),
    ],
)
def test_a_setting_that_cannot_be_reproduced_is_refused_by_name(settings, named):
    with pytest.raises(BundleError, match=f"the setting {named}="):
        read(*fitted(CountVectorizer(**settings)))


def test_files_that_do_not_belong_together_are_refused():
    with pytest.raises(BundleError, match="not fitted together"):
        read(CountVectorizer().fit(["two words"]), fitted()[1])
    with pytest.raises(BundleError, match="not a CountVectorizer"):
        read(*reversed(fitted()))
    with pytest.raises(BundleError, match="has not been fitted"):
        read(fitted()[0], RandomForestClassifier())


def test_a_tree_that_loops_is_refused_rather_than_walked():
    vectorizer, forest = fitted()
    forest.estimators_[0].tree_.children_right[0] = 0
    with pytest.raises(BundleError, match="damaged"):
        read(vectorizer, forest)


def test_plain_joblib_opens_the_starters_files(starter):
    vectorizer, forest = (
        joblib.load(io.BytesIO(starter.read(f"{name}.joblib"))) for name in ("vectorizer", "forest")
    )
    assert (type(vectorizer), type(forest)) == (CountVectorizer, RandomForestClassifier)
    assert forest.predict(vectorizer.transform(["i hate you", "see you at six"])).tolist() == [1, 0]
    assert len(starter.read("forest.joblib")) <= 10_000_000


def test_the_starter_forest_equals_scikit_learns(starter, starter_bundle):
    messages = [row.text for row in read_chat("train")[:5000]]
    assert prove_parity(starter, starter_bundle, messages) <= 1e-9


def test_the_parity_proof_can_fail(starter, starter_bundle, monkeypatch):
    monkeypatch.setattr(WordModel, "probabilities", lambda self, text: [0.5, 0.5])
    with pytest.raises(BundleError, match="differs from scikit-learn"):
        prove_parity(starter, starter_bundle, PROBES)
