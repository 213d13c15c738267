"""A bundle, verified and parsed."""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

from presend.bundle.contents import Contents
from presend.bundle.manifest import FLAG_WORDS, LEMMAS, POLICY
from presend.dictionary.matcher import Dictionary
from presend.dictionary.preprocessor import Preprocessor
from presend.errors import BundleError, InputFileError
from presend.files.policy_file import read_policies
from presend.files.word_file import read_entries
from presend.models.encoder import Encoder
from presend.models.ensemble import Ensemble
from presend.models.interface import Model
from presend.models.specs import ModelSpec, VotingEncoder
from presend.models.tokens import load_tokenizer
from presend.models.word_model import WordModel
from presend.runtime.memory import release_freed_memory, without_collections
from presend.runtime.onnx_session import open_session
from presend.text.cleaners import CLEANERS
from presend.text.english import English

_Part = TypeVar("_Part")


class Bundle:
    @without_collections()
    def __init__(self, contents: Contents, previous: "Bundle | None" = None) -> None:
        """Parts whose files are unchanged since `previous` are neither fetched nor parsed."""
        self.manifest = contents.manifest
        self._parts: dict[tuple[str, ...], Any] = {}
        reusable = previous._parts if previous else {}

        def part(names: tuple[str, ...], parse: Callable[[], _Part]) -> _Part:
            key = tuple(f"{name} {self.manifest.files[name]}" for name in names)
            parsed: _Part = reusable[key] if key in reusable else parse()
            self._parts[key] = parsed
            return parsed

        def dictionary() -> Dictionary:
            return Dictionary(read_entries(contents.read(FLAG_WORDS), FLAG_WORDS), self.english)

        self.english = part((LEMMAS,), lambda: English.from_bytes(contents.read(LEMMAS)))
        try:
            self.dictionary = part((FLAG_WORDS, LEMMAS), dictionary)
            self.policies = part((POLICY,), lambda: read_policies(contents.read(POLICY), POLICY))
        except InputFileError as error:
            raise BundleError(str(error)) from None
        self.policy = self.policies.own
        self.cleaner = CLEANERS[self.manifest.cleaner]
        self.preprocessor = Preprocessor(self.dictionary, self.cleaner)
        self.models = [
            (spec, part(spec.files, partial(_load_model, spec, contents)))
            for spec in self.manifest.models
        ]
        self.ensemble = Ensemble(self.models, self.manifest.blend, self.english)
        release_freed_memory()


def _load_model(spec: ModelSpec, contents: Contents) -> Model:
    if isinstance(spec, VotingEncoder):
        tokenizer = load_tokenizer(contents.read(spec.tokenizer), spec.tokenizer)
        return Encoder(open_session(contents.read(spec.model), spec.model), tokenizer, spec.model)
    return WordModel(*((name, contents.read(name)) for name in spec.files))
