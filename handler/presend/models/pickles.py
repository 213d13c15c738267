"""Reads scikit-learn's pickles as plain data, through an allow-list.

No name in a file is ever imported or called. Each allowed one maps to an inert holder or to a
checked array constructor of ours, so a pickle can't run code, and its scikit-learn version
doesn't matter.
"""

import bz2
import gzip
import io
import lzma
import pickle
import zlib
from collections.abc import Callable
from typing import Any, ClassVar

import numpy as np
from joblib.numpy_pickle import NumpyArrayWrapper, NumpyUnpickler

from presend.errors import BundleError


class Holder:
    """Stands in for an object: keeps its class's name, its arguments and its attributes."""

    kind: ClassVar[str] = ""
    arguments: tuple[Any, ...] = ()
    state: Any = None

    def __init__(self, *arguments: Any) -> None:
        self.arguments = arguments

    def __setstate__(self, state: Any) -> None:
        self.state = state


class _PlainArray(Holder):
    """An array as `pickle.dump` writes it: made empty, then filled."""

    def __array__(self, dtype: Any = None, copy: Any = None) -> np.ndarray:
        *_, shape, stored, is_fortran, data = self.state
        if isinstance(data, list):
            return np.array([str(item) for item in data])
        return _array(data, stored, shape, "F" if is_fortran else "C")


def _holder(kind: str) -> type[Holder]:
    return type(kind, (Holder,), {"kind": kind})


def _check_plain(dtype: np.dtype) -> np.dtype:
    for field in [spec[0] for spec in dtype.fields.values()] if dtype.fields else [dtype]:
        if field.kind not in "biufSU" or dtype.hasobject:
            raise pickle.UnpicklingError(f"it holds an array of type {dtype}")
    return dtype


def _array(data: bytes, dtype: np.dtype, shape: Any, order: Any, *_: Any) -> np.ndarray:
    return np.frombuffer(data, _check_plain(dtype)).reshape(shape, order=order)


_NUMBER_TYPES = ("int32", "int64", "float32", "float64")
_ALLOWED: dict[str, Any] = {
    "joblib.numpy_pickle.NumpyArrayWrapper": NumpyArrayWrapper,
    "numpy.dtype": np.dtype,
    "numpy.core.multiarray._reconstruct": _PlainArray,
    "numpy.core.multiarray.scalar": lambda dtype, data: _array(data, dtype, (), "C").item(),
    "numpy.core.numeric._frombuffer": _array,
    "_codecs.encode": lambda text, _: text.encode("latin-1"),
    **dict.fromkeys(("builtins.set", "builtins.frozenset"), frozenset),
    **{
        name: _holder(name.rpartition(".")[2])
        for name in (
            "sklearn.feature_extraction.text.CountVectorizer",
            "sklearn.ensemble._forest.RandomForestClassifier",
            "sklearn.tree._classes.DecisionTreeClassifier",
            "sklearn.tree._tree.Tree",
            "numpy.ndarray",
            *(f"numpy.{number_type}" for number_type in _NUMBER_TYPES),
            # A forest that was seeded with a RandomState keeps it.
            "numpy.random._pickle.__randomstate_ctor",
            "numpy.random._pickle.__bit_generator_ctor",
            "numpy.random._mt19937.MT19937",
        )
    },
}
_DECOMPRESSORS: dict[bytes, Callable[[bytes], bytes]] = {
    b"\x78": zlib.decompress,
    b"\x1f\x8b": gzip.decompress,
    b"BZ": bz2.decompress,
    b"\xfd7zXZ": lzma.decompress,
    b"\x5d\x00": lzma.decompress,
}


class _Reader(NumpyUnpickler):  # type: ignore[misc]
    dispatch = NumpyUnpickler.dispatch.copy()

    def __init__(self, stream: io.BytesIO, refused: dict[type[Holder], str]) -> None:
        super().__init__("", stream, ensure_native_byte_order=True)
        self._refused = refused

    def find_class(self, module: str, name: str) -> Any:
        path = f"{module}.{name}".replace("numpy._core.", "numpy.core.")
        path = path.replace("__builtin__.", "builtins.")
        if path in _ALLOWED:
            return _ALLOWED[path]
        # Reading goes on with a dummy, so that the refusal can name the setting that held it.
        dummy = _holder(name)
        self._refused[dummy] = path
        return dummy

    def load_build(self) -> None:
        target, state = self.stack[-2:]
        if not isinstance(target, Holder | NumpyArrayWrapper | np.dtype):
            raise pickle.UnpicklingError("it tries to alter something that is not its own data")
        if isinstance(target, NumpyArrayWrapper) and state["dtype"] == np.dtype(object):
            # Class labels as strings. joblib would read this nested pickle with fewer checks.
            self.stack[-2:] = [_Reader(self.file_handle, self._refused).load()]
            return
        if isinstance(target, NumpyArrayWrapper):
            _check_plain(state["dtype"])
        super().load_build()

    dispatch[pickle.BUILD[0]] = load_build


def read_pickle(data: bytes, name: str, kind: str) -> dict[str, Any]:
    """The attributes of the `kind` of object that a joblib or pickle file holds."""
    refused: dict[type[Holder], str] = {}
    try:
        for magic, decompress in _DECOMPRESSORS.items():
            if data.startswith(magic):
                data = decompress(data)
                break
        loaded = _Reader(io.BytesIO(data), refused).load()
    except Exception as error:
        if not refused:
            cause = f"{type(error).__name__}: {error}"
            raise BundleError(f"{name} is not a readable pickle ({cause})") from error
        loaded = None
    is_right_kind = isinstance(loaded, Holder) and loaded.kind == kind
    state = loaded.state if is_right_kind and isinstance(loaded.state, dict) else None
    for setting, value in (state or {}).items():
        if path := refused.get(value if isinstance(value, type) else type(value)):
            raise BundleError(f"{name}: the setting {setting}={path} can't be reproduced")
    if refused:
        path = next(iter(refused.values()))
        raise BundleError(f"{name} names {path}, which is not allowed in a {kind} file")
    if state is None:
        raise BundleError(f"{name} holds a {type(loaded).__name__}, not a {kind}")
    return state
