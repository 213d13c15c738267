"""A pickle is data to the function: whatever it names, nothing runs."""

import pickle
from pathlib import Path

import numpy as np
import pytest
from joblib.numpy_pickle import NumpyArrayWrapper
from sklearn.feature_extraction.text import CountVectorizer, TfidfVectorizer

from made_up import dumped
from presend.errors import BundleError
from presend.models.pickles import read_pickle


class LeavesAMark:
    def __init__(self, path):
        self.path = path

    def __reduce__(self):
        return Path.touch, (self.path,)


def as_attribute(value):
    vectorizer = CountVectorizer()
    vectorizer.extra = value
    return vectorizer


@pytest.mark.parametrize("save", [dumped, pickle.dumps])
@pytest.mark.parametrize(
    "wrap",
    [lambda mark: mark, as_attribute, lambda mark: as_attribute(np.array([mark], object))],
    ids=["alone", "attribute", "object array"],
)
def test_code_is_refused_and_never_runs(tmp_path, save, wrap):
    data = save(wrap(LeavesAMark(tmp_path / "mark")))
    with pytest.raises(BundleError, match="pathlib"):
        read_pickle(data, "v.joblib", "CountVectorizer")
    assert not (tmp_path / "mark").exists()


def test_a_pickle_cannot_alter_an_allowed_class():
    data = b"cjoblib.numpy_pickle\nNumpyArrayWrapper\n(N}Vaddition\nI1\nstb."
    with pytest.raises(BundleError, match="tries to alter"):
        read_pickle(data, "v.joblib", "CountVectorizer")
    assert not hasattr(NumpyArrayWrapper, "addition")


def test_an_array_with_objects_in_its_fields_is_refused():
    data = dumped(as_attribute(np.zeros(1, [("field", object)])))
    with pytest.raises(BundleError, match="holds an array of type"):
        read_pickle(data, "v.joblib", "CountVectorizer")


def test_another_kind_of_vectorizer_is_refused_by_name():
    with pytest.raises(BundleError, match="TfidfVectorizer"):
        read_pickle(dumped(TfidfVectorizer().fit(["two words"])), "v.joblib", "CountVectorizer")


@pytest.mark.parametrize(
    "data", [b"", b"not a pickle", b"\x78\x9cbroken", dumped(CountVectorizer())[:60]]
)
def test_a_damaged_file_is_refused(data):
    with pytest.raises(BundleError, match=r"v\.joblib"):
        read_pickle(data, "v.joblib", "CountVectorizer")
